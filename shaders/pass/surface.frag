#version 450
// Draws a surface. The work is in pipeline.glsl.

#include "common/surface_main.glsl"
