#include "patchlab/cad/iges_entities.h"

#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESData_IGESModel.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <fmt/format.h>

namespace patchlab {
namespace {

using opencascade::handle;

// What users call the entities of a type, for one and for many. Null for a type that holds nothing to see, and for
// faces and uses, which are named one by one.
std::pair<const char*, const char*> words_for(int type) {
  if (type == 116) return {"point is", "points are"};
  if (type >= 100 && type <= 130 && type != 114 && type != 118 && (type < 120 || type > 125) && type != 128)
    return {"curve or plane is", "curves and planes are"};
  if ((type >= 150 && type <= 184) || type == 430)
    return {"solid that is built from primitives is", "solids that are built from primitives are"};
  if (type == 186) return {"solid is", "solids are"};
  if (type == 136) return {"finite element is", "finite elements are"};
  if (type == 202 || (type >= 204 && type <= 206) || (type >= 216 && type <= 222))
    return {"dimension is", "dimensions are"};
  if (type >= 200 && type < 300) return {"note or symbol is", "notes and symbols are"};
  if (type == 412 || type == 414) return {"array of copies is", "arrays of copies are"};
  if (type == 416) return {"reference to another file is", "references to other files are"};
  if (type == 420) return {"network subfigure is", "network subfigures are"};
  if (type > 5000) return {"entity of a private type is", "entities of private types are"};
  return {nullptr, nullptr};
}

}  // namespace

SubfigureScales take_scales(const Interface_InterfaceModel& model) {
  SubfigureScales scales;
  for (int number = 1; number <= model.NbEntities(); ++number) {
    const auto use = handle<IGESBasic_SingularSubfigure>::DownCast(model.Value(number));
    if (!use || !use->HasScaleFactor() || use->ScaleFactor() == 1) continue;
    if (use->ScaleFactor() != 0) scales[number] = use->ScaleFactor();
    use->Init(use->Subfigure(), use->Translation(), false, 1);
  }
  return scales;
}

void note_iges_facts(const handle<XSControl_WorkSession>& session, const SubfigureScales& scales, CadDocument& document,
                     Reporter& reporter) {
  const auto model = handle<IGESData_IGESModel>::DownCast(session->Model());
  const handle<Transfer_TransientProcess> process = session->TransferReader()->TransientProcess();
  // It is the size of the model over that of the real thing.
  if (const double scale = model->GlobalSection().Scale(); scale > 0) document.scale = 1 / scale;
  struct Dropped {
    int first = 0;
    std::size_t count = 0;
  };
  std::map<std::pair<std::string, std::string>, Dropped> dropped;
  for (int number = 1; number <= model->NbEntities(); ++number) {
    const handle<IGESData_IGESEntity> entity = model->Entity(number);
    const handle<Transfer_Binder> binder = process ? process->Find(entity) : nullptr;
    const TopoDS_Shape shape = binder ? TransferBRep::ShapeResult(binder) : TopoDS_Shape();
    // What exists only as a piece of another entity is shown with it, whatever its own flag says.
    const bool stands_alone = entity->SubordinateStatus() % 2 == 0;
    const bool is_blanked = stands_alone && entity->BlankStatus() == 1;
    if (!shape.IsNull() && !shape.Location().IsIdentity() &&
        entity->IsKind(STANDARD_TYPE(IGESBasic_SingularSubfigure))) {
      document.placements[shape.Location().FirstDatum().get()] = {scales.contains(number) ? scales.at(number) : 1,
                                                                  is_blanked};
    } else if (!shape.IsNull() && is_blanked) {
      document.entities[shape.TShape().get()].hidden = true;
    }
    const auto [one, many] = words_for(entity->TypeNumber());
    const bool is_shown = !shape.IsNull() && shape.ShapeType() != TopAbs_VERTEX;
    if (one == nullptr || is_shown || !stands_alone) continue;
    if (Dropped& kind = dropped[{one, many}]; kind.count++ == 0) kind.first = number;
  }
  for (const auto& [words, kind] : dropped)
    reporter.warn(fmt::format("D{}", 2 * kind.first - 1),
                  fmt::format("{} {} not shown", kind.count, kind.count == 1 ? words.first : words.second));
}

}  // namespace patchlab
