#include "patchlab/cad/document.h"

#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <NCollection_Sequence.hxx>
#include <STEPCAFControl_Controller.hxx>
#include <STEPCAFControl_ExternFile.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepData_StepModel.hxx>
#include <StepSelect_WorkLibrary.hxx>
#include <StepShape_Face.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <fmt/format.h>

#include <set>

#include "patchlab/cad/iges_entities.h"
#include "patchlab/cad/nesting.h"
#include "patchlab/cad/occt.h"
#include "patchlab/io/files.h"
#include "patchlab/io/source.h"
#include "patchlab/io/text.h"

namespace patchlab {
namespace {

namespace fs = std::filesystem;
using opencascade::handle;

// Keeps the first complaint that OpenCASCADE would have printed.
class Complaints : public Message_Printer {
 public:
  // Its parser gives a line only in its words, and counts it from 2.
  EntityError as_error(const std::string& otherwise) const {
    constexpr std::string_view word = "Line ";
    const std::size_t at = first_.find(word);
    if (at == std::string::npos) return {no_place, otherwise};
    const long line = std::max(1L, std::strtol(first_.c_str() + at + word.size(), nullptr, 10) - 1);
    const std::size_t cause = std::min(first_.find(": ", at), first_.size() - 2) + 2;
    return {fmt::format("L{}", line), first_.substr(cause, first_.find_last_not_of("* \n") + 1 - cause)};
  }

  bool has_line() const { return first_.find("Line ") != std::string::npos; }

 protected:
  void send(const TCollection_AsciiString& text, const Message_Gravity /*gravity*/) const override {
    if (!has_line()) first_ = text.ToCString();
  }

 private:
  mutable std::string first_;
};

handle<Complaints> listen() {
  handle<Complaints> complaints = new Complaints;
  Message::DefaultMessenger()->ChangePrinters().Clear();
  Message::DefaultMessenger()->AddPrinter(complaints);
  return complaints;
}

// Every STEP file is opened through this, so a reference cannot lead out of the folder or round in a circle.
class GuardedLibrary : public StepSelect_WorkLibrary {
 public:
  GuardedLibrary(fs::path input, fs::path original, Reporter& reporter)
      : input_(std::move(input)), original_(std::move(original)), reporter_(reporter) {}

  int ReadFile(const char* name, handle<Interface_InterfaceModel>& model,
               const handle<Interface_Protocol>& protocol) const override {
    if (opened_.empty()) {
      std::error_code missing;
      opened_.insert(fs::weakly_canonical(original_, missing));
      return StepSelect_WorkLibrary::ReadFile(input_.string().c_str(), model, protocol);
    }
    const std::optional<std::string> failure = failure_of([&] {
      const fs::path path = referenced_file(original_, original_, name);
      if (!opened_.insert(path).second) throw Error("it refers to itself");
      if (StepSelect_WorkLibrary::ReadFile(path.string().c_str(), model, protocol) != 0)
        throw Error("it cannot be read as STEP");
      check_use_count(*model);
    });
    if (failure)
      reporter_.warn(no_place, fmt::format("skipped the part in {}: {}",
                                           quoted_word(fs::path(name).filename().string()), *failure));
    return failure ? -1 : 0;
  }

 private:
  fs::path input_;
  fs::path original_;
  Reporter& reporter_;
  mutable std::set<fs::path> opened_;
};

class GuardedController : public STEPCAFControl_Controller {
 public:
  explicit GuardedController(const handle<GuardedLibrary>& library) { myAdaptorLibrary = library; }

  // Only a controller of a more special type may replace the one on record.
  DEFINE_STANDARD_RTTI_INLINE(GuardedController, STEPCAFControl_Controller)
};

std::string plain_name(const handle<TCollection_HAsciiString>& text) {
  std::string name = text.IsNull() ? "" : as_utf8(text->ToCString());
  name = without_padding(name);
  return lower_case(name) == "none" ? "" : name;
}

struct Described {
  Entity entity;
  bool is_face = false;
  bool is_use_of_part = false;
};

Described describe(const handle<XSControl_WorkSession>& session, const handle<Standard_Transient>& entity) {
  if (const auto iges = handle<IGESData_IGESEntity>::DownCast(entity)) {
    // Bounded and trimmed surfaces and a solid's faces are faces. Any other surface is one if nothing else uses it.
    static const std::set faces{143, 144, 510};
    static const std::set surfaces{114, 118, 120, 122, 128, 140};
    const bool stands_alone = surfaces.contains(iges->TypeNumber()) && iges->SubordinateStatus() % 2 == 0 &&
                              session->Graph().Sharings(entity).NbEntities() == 0;
    constexpr int use_of_subfigure = 408;
    return {{fmt::format("D{}", 2 * session->Model()->Number(entity) - 1), plain_name(iges->NameValue())},
            faces.contains(iges->TypeNumber()) || stands_alone,
            iges->TypeNumber() == use_of_subfigure};
  }
  const auto model = handle<StepData_StepModel>::DownCast(session->Model());
  const auto item = handle<StepRepr_RepresentationItem>::DownCast(entity);
  return {{model ? fmt::format("#{}", model->IdentLabel(entity)) : no_place, item ? plain_name(item->Name()) : ""},
          entity->IsKind(STANDARD_TYPE(StepShape_Face))};
}

// `file` is empty for the one that was opened, and names one that it refers to.
void take_stock(const handle<XSControl_WorkSession>& session, const std::string& file, CadDocument& document,
                Reporter& reporter) {
  const handle<Interface_InterfaceModel> model = session->Model();
  const handle<Transfer_TransientProcess> process = session->TransferReader()->TransientProcess();
  if (model.IsNull() || process.IsNull()) return;
  for (int number = 1; number <= model->NbEntities(); ++number) {
    const handle<Standard_Transient>& entity = model->Value(number);
    const handle<Transfer_Binder> binder = process->Find(entity);
    const TopoDS_Shape shape = binder ? TransferBRep::ShapeResult(binder) : TopoDS_Shape();
    handle<Interface_Check> check = model->Check(number, true);
    if (!check->HasFailed() && binder) check = binder->Check();
    Described described = describe(session, entity);
    const std::string label = described.entity.place + (file.empty() ? "" : " of " + file);
    if (!file.empty()) described.entity.place = no_place;

    const std::string cause = check->HasFailed() ? check->CFail(1)
                              : binder           ? "OpenCASCADE cannot build it"
                                                 : "nothing that could be read uses it";
    if (described.is_face && (shape.IsNull() || !TopExp_Explorer(shape, TopAbs_FACE).More())) {
      const std::string& name = described.entity.name;
      reporter.warn(described.entity.place,
                    fmt::format("lost the face {}{}: {}", label, name.empty() ? "" : " " + quoted_word(name), cause));
    } else if (described.is_use_of_part && shape.IsNull()) {
      reporter.warn(described.entity.place, fmt::format("lost the use {} of a part: {}", label, cause));
    }
    if (!shape.IsNull() &&
        (described.is_face || shape.ShapeType() == TopAbs_SOLID || shape.ShapeType() == TopAbs_EDGE)) {
      Entity& known = document.entities[shape.TShape().get()];
      if (known.name.empty()) known = described.entity;
    }
  }
}

template <class Reader>
void translate(Reader& reader, CadDocument& document, Reporter& reporter) {
  reporter.progress(parsed_share);
  reader.SetLayerMode(false);
  const handle<Stage> stage = new Stage(reporter, parsed_share, translated_share);
  reader.Transfer(document.shapes, stage->Start());
}

}  // namespace

std::string without_padding(std::string name) {
  if (name.ends_with("(0)")) name.erase(name.rfind('('));
  name.erase(name.find_last_not_of(' ') + 1);
  return name.erase(0, name.find_first_not_of(' '));
}

CadDocument::CadDocument() : shapes(new TDocStd_Document("BinXCAF")) {
  constexpr double metres_in_a_millimetre = 0.001;
  XCAFDoc_ShapeTool::SetAutoNaming(false);
  XCAFDoc_DocumentTool::Set(shapes->Main());
  XCAFDoc_DocumentTool::SetLengthUnit(shapes, metres_in_a_millimetre);
}

const Entity& CadDocument::entity_of(const TopoDS_Shape& shape) const {
  static const Entity unknown;
  const auto found = entities.find(shape.TShape().get());
  return found != entities.end() ? found->second : unknown;
}

CadDocument read_step(const fs::path& input, const fs::path& original, Reporter& reporter) {
  const handle<Complaints> complaints = listen();
  STEPCAFControl_Controller::Init();
  const handle<GuardedController> controller = new GuardedController(new GuardedLibrary(input, original, reporter));
  controller->AutoRecord();
  STEPCAFControl_Reader reader;
  if (reader.ReadFile((original.empty() ? input : original).string().c_str()) != IFSelect_RetDone)
    throw complaints->as_error("it cannot be read as STEP");
  if (complaints->has_line()) {
    const EntityError fault = complaints->as_error("");
    reporter.warn(fault.place, std::string("skipped what cannot be parsed: ") + fault.what());
  }
  reader.SetPropsMode(false);
  reader.SetGDTMode(false);
  reader.SetMatMode(false);
  reader.SetViewMode(false);
  check_use_count(*reader.ChangeReader().Model());
  CadDocument document;
  translate(reader, document, reporter);
  take_stock(reader.ChangeReader().WS(), "", document, reporter);
  for (const handle<STEPCAFControl_ExternFile>& part : reader.ExternFiles()) {
    if (part->GetLoadStatus() == IFSelect_RetDone)
      take_stock(part->GetWS(), part->GetName()->ToCString(), document, reporter);
  }
  return document;
}

CadDocument read_iges(const fs::path& input, Reporter& reporter) {
  const handle<Complaints> complaints = listen();
  IGESCAFControl_Reader reader;
  if (reader.ReadFile(input.string().c_str()) != IFSelect_RetDone || reader.IGESModel()->NbEntities() == 0)
    throw complaints->as_error("it cannot be read as IGES: its sections or its global parameters are malformed");
  check_use_count(*reader.Model());
  const SubfigureScales scales = take_scales(*reader.Model());
  CadDocument document;
  translate(reader, document, reporter);
  take_stock(reader.WS(), "", document, reporter);
  note_iges_facts(reader.WS(), scales, document, reporter);
  document.entities_have_the_names = true;
  NCollection_Sequence<TDF_Label> roots;
  XCAFDoc_DocumentTool::ShapeTool(document.shapes->Main())->GetFreeShapes(roots);
  if (const handle<Interface_Check> check = reader.WS()->Model()->GlobalCheck(); roots.IsEmpty() && check->HasFailed())
    throw EntityError(no_place, std::string("its sections are malformed: ") + check->CFail(1));
  return document;
}

}  // namespace patchlab
