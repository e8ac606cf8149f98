// Small bridges between OpenCASCADE's types and PatchLab's.
#pragma once

#include <Message_ProgressIndicator.hxx>
#include <Standard_Failure.hxx>
#include <gp_Pnt.hxx>

#include <optional>
#include <sstream>

#include "patchlab/cad/reporter.h"
#include "patchlab/geometry/vector.h"

namespace patchlab {

inline Vec3 to_vec(const gp_XYZ& p) { return {p.X(), p.Y(), p.Z()}; }
inline Vec3 to_vec(const gp_Pnt& p) { return to_vec(p.XYZ()); }
inline gp_Pnt to_point(const Vec3& p) { return {p.x, p.y, p.z}; }

// Runs `work`, and returns the cause if either library throws.
template <class Work>
std::optional<std::string> failure_of(const Work& work) {
  try {
    work();
    return std::nullopt;
  } catch (const Standard_Failure& failure) {
    std::ostringstream cause;
    failure.Print(cause);  // its type and its message, in every version
    return "OpenCASCADE failed: " + cause.str();
  } catch (const Error& error) {
    return error.what();
  }
}

// Reports one stage of OpenCASCADE's work as the part of the whole between two shares.
class Stage : public Message_ProgressIndicator {
 public:
  Stage(Reporter& reporter, double from, double to) : reporter_(reporter), from_(from), to_(to) {}

  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override {
    reporter_.progress(std::lerp(from_, to_, GetPosition()));
  }

 private:
  Reporter& reporter_;
  double from_;
  double to_;
};

}  // namespace patchlab
