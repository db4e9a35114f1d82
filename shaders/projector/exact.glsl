// The coordinates of the two exact scenes, worked out from the pixel.
//
// A rasterizer snaps vertices to a grid as coarse as 1/16 of a pixel. That is too coarse for
// scenes whose every pixel is compared with a known answer, so these do not use vertices at all.

// The texture fills the view.
Footprint project_flat() {
    vec2 size = pane.size_pixels;
    return Footprint(view_pixel() / size, vec2(1, 0) / size, vec2(0, 1) / size, vec2(0));
}

// The view ray meets y = 0 at  p = eye + t ray,  with  t = -eye.y / ray.y.
// By the quotient rule,  dp = t (d_ray - ray d_ray.y / ray.y).  Then uv = (p.x, p.z).
Footprint project_ground(inout Surface surface) {
    vec3 ray = view_ray(view_pixel());
    // A pixel on the horizon may have its centre in the sky.
    float down = pane.eye.y > 0.0 ? -1.0 : 1.0;
    ray.y = down * max(down * ray.y, 1e-6);

    surface.mesh_normal = surface.normal = vec3(0, -down, 0);
    float t = -pane.eye.y / ray.y;
    surface.position = pane.eye + t * ray;
    surface.position_per_x = t * (pane.ray_per_x - ray * pane.ray_per_x.y / ray.y);
    surface.position_per_y = t * (pane.ray_per_y - ray * pane.ray_per_y.y / ray.y);
    return Footprint(surface.position.xz, surface.position_per_x.xz, surface.position_per_y.xz,
                     vec2(pane.ray_per_x.y, pane.ray_per_y.y) / ray.y);
}
