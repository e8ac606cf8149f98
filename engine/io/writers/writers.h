// One writer for each format. Each returns the file's bytes, or throws Error for what it cannot hold.
#pragma once

#include <string_view>

#include "patchlab/model/mesh/mesh.h"
#include "patchlab/scene/internal_scene.h"

namespace patchlab {

struct ExportedMesh;

using Warnings = std::vector<std::string>;

std::string write_bpt(const InternalScene& scene, Warnings& warnings);
std::string write_bezierview(const InternalScene& scene, Warnings& warnings);
std::string write_freeform_obj(const InternalScene& scene, Warnings& warnings);

std::string write_stl(const ExportedMesh& exported, Warnings& warnings);
std::string write_mesh_obj(const ExportedMesh& exported, Warnings& warnings);
std::string write_ply(const ExportedMesh& exported, Warnings& warnings);
std::string write_glb(const ExportedMesh& exported, Warnings& warnings);

void warn_once(Warnings& warnings, std::string_view warning);

// A name for a format that has no quoting: control characters and those in `unsafe` become underscores.
std::string plain_name(std::string name, std::string_view unsafe, Warnings& warnings);

// OBJ's statement for the group that follows.
std::string obj_group(const std::string& name, Warnings& warnings);

bool has_equal_weights(const std::vector<ControlPoint>& points);
void append_line(std::string& out, const Vec3& p, std::optional<double> weight = std::nullopt);

}  // namespace patchlab
