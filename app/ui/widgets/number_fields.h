// Fields and sliders for numbers. Each takes all that is typed into it, as arithmetic, or else keeps its value.
#pragma once

#include "app/state/typed_number.h"
#include "app/ui/widgets/widgets.h"

namespace patchlab {

// With ImGuiSliderFlags_AlwaysClamp, a typed value must lie within the slider's ends too.
bool slider(const char* label, double& value, double least, double most, const char* format, std::string_view help = {},
            ImGuiSliderFlags flags = ImGuiSliderFlags_AlwaysClamp);
bool number(const char* label, double& value, std::string_view help = {}, const NumberRange& range = {});
bool numbers(const char* label, Vec3& value, std::string_view help = {});
bool whole_numbers(const char* label, std::span<int> values, int least, int most, std::string_view help = {});

// Wrap a widget that edits the document in this, so that each use of it is an undo step of its own.
bool edited(Editing& editing, bool changed);

// At the end of each frame. It says why a text was refused, and takes back the part of it that had been applied.
void finish_number_fields(Editing& editing);

// The key or the click that leaves a refused text must not also go on with the old value.
bool is_refusing_a_number();

}  // namespace patchlab
