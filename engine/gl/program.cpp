#include "patchlab/gl/program.h"

#include <stdexcept>

namespace patchlab {

std::span<const std::pair<std::string_view, std::string_view>> embedded_shaders();

namespace gl {
namespace {

std::string_view shader_text(std::string_view file) {
  for (const auto& [name, text] : embedded_shaders()) {
    if (name == file) return text;
  }
  throw std::runtime_error("there is no shader " + std::string(file));
}

// Drivers have no #include. The files ask for it as an extension so that glslangValidator takes them as they are.
void expand(std::string_view file, const std::vector<std::string>& defines, std::string& out) {
  for (std::string_view rest = shader_text(file); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    if (line.starts_with("#include \"")) {
      expand(line.substr(10, line.rfind('"') - 10), {}, out);
    } else if (!line.starts_with("#extension GL_GOOGLE_include_directive")) {
      out.append(line).append("\n");
    }
    if (!line.starts_with("#version")) continue;
    for (const std::string& define : defines) out += "#define " + define + "\n";
  }
}

GLenum stage_type(std::string_view file) {
  if (file.ends_with(".vert")) return GL_VERTEX_SHADER;
  if (file.ends_with(".tesc")) return GL_TESS_CONTROL_SHADER;
  if (file.ends_with(".tese")) return GL_TESS_EVALUATION_SHADER;
  return file.ends_with(".geom") ? GL_GEOMETRY_SHADER : GL_FRAGMENT_SHADER;
}

}  // namespace

Stage load_stage(std::string_view file, const std::vector<std::string>& defines) {
  Stage stage{stage_type(file), std::string(file), {}};
  expand(file, defines, stage.source);
  return stage;
}

Program::Program(const std::vector<Stage>& stages, const std::vector<const char*>& captured) {
  std::array<char, 4096> log{};
  GLint ok = GL_FALSE;
  for (const Stage& stage : stages) {
    const GLuint shader = glCreateShader(stage.type);
    const char* text = stage.source.c_str();
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &ok);
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    glAttachShader(name(), shader);
    glDeleteShader(shader);  // it now lives as long as the program
    if (ok == GL_FALSE) throw std::runtime_error("the driver cannot compile " + stage.label + ":\n" + log.data());
  }
  if (!captured.empty()) {
    glTransformFeedbackVaryings(name(), static_cast<GLsizei>(captured.size()), captured.data(), GL_INTERLEAVED_ATTRIBS);
  }
  glLinkProgram(name());
  glGetProgramiv(name(), GL_LINK_STATUS, &ok);
  glGetProgramInfoLog(name(), log.size(), nullptr, log.data());
  if (ok == GL_FALSE) throw std::runtime_error("the driver cannot link " + stages.back().label + ":\n" + log.data());
}

}  // namespace gl
}  // namespace patchlab
