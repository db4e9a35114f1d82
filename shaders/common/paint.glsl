// The window's flat layers: the picture, its labels and the panel.

layout(set = 0, binding = 0, std140) uniform Paint {
    vec2 size_points;
    bool target_encodes;  // true for an sRGB swapchain format
} paint;
