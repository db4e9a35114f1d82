#version 450
// Draws a surface. The work is in pipeline.glsl.

#include "common/scene.glsl"
#include "probe/off.glsl"
#include "pipeline.glsl"

layout(location = 0) out vec4 color;

void main() {
    Surface surface = interpolated_surface();
    Footprint footprint = project(surface);
    color = pixel_color(surface, footprint);
    if (ALPHA != ALPHA_OPAQUE && color.a == 0.0) discard;
    if (ALPHA == ALPHA_BLEND) color.rgb *= color.a;
}
