// CAD files with closed-form measures, made by OpenCASCADE alone.
#pragma once

#include <TopoDS_Shape.hxx>

#include <string>

// As STEP, or as IGES if the path ends in .igs. Throws std::out_of_range for a name that is no sample's.
void write_sample(const std::string& name, const std::string& path);

void write_shape(const TopoDS_Shape& shape, const std::string& path);

// As STEP, with 10 to the power of `levels` uses of the shape. The levels run along x, y and z in turn.
void write_nested(const TopoDS_Shape& shape, int levels, const std::string& path);
