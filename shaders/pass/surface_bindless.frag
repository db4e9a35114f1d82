#version 450
// The same as surface.frag, for devices with descriptor indexing: see storage/bindless.glsl.

#extension GL_EXT_nonuniform_qualifier : require
#define BINDLESS
#include "common/surface_main.glsl"
