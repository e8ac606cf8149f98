// What an IGES file says that OpenCASCADE's translation leaves out: blanking, scales, and the entities that it drops.
#pragma once

#include <XSControl_WorkSession.hxx>

#include <map>

#include "patchlab/cad/document.h"

namespace patchlab {

// By the entities' numbers.
using SubfigureScales = std::map<int, double>;

// Before the translation, which refuses a use of a subfigure that has a scale.
SubfigureScales take_scales(const Interface_InterfaceModel& model);

// After it.
void note_iges_facts(const opencascade::handle<XSControl_WorkSession>& session, const SubfigureScales& scales,
                     CadDocument& document, Reporter& reporter);

}  // namespace patchlab
