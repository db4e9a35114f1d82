//! The named values of settings. Each line is: help, Rust name, the name users type, the label.

use super::declare::choices;
use super::{Choice, Variant};

choices! {
    Scene "scene" {
        /// An open-air room with several objects, made to show all five techniques.
        Room("room", "Room"),
        /// The texture fills the pane: uv (0,0) is the top left corner, (1,1) the bottom right.
        Flat("flat", "Flat"),
        /// The endless plane y = 0, with uv = (x, z).
        Ground("ground", "Ground"),
        /// The environment alone.
        Sky("sky", "Sky"),
        /// The square from (-1,-1) to (1,1) in the plane z = 0, with uv (0,0) at its top left.
        Wall("wall", "Wall"),
        /// A cube of side 2 with the whole texture on each face.
        Cube("cube", "Cube"),
        /// A sphere of radius 1, with u round the equator and v from pole to pole.
        Sphere("sphere", "Sphere"),
        /// A cylinder of radius 1 and height 2, with u round it.
        Cylinder("cylinder", "Cylinder"),
        /// A ring of radius 1 with a tube of radius 0.4.
        Torus("torus", "Torus"),
        /// The mesh that the setting of that name gives.
        Mesh("mesh", "Mesh"),
    }

    Backdrop "backdrop" {
        /// A quiet gradient.
        Plain("plain", "Plain"),
        /// The environment map.
        Environment("environment", "Environment"),
    }

    Filter "filter" {
        /// The one texel of level 0 that the pixel's centre falls in.
        Nearest("nearest", "Nearest"),
        /// A blend of the four nearest texels of level 0.
        Bilinear("bilinear", "Bilinear"),
        /// Bilinear in the one mip level that best fits the pixel.
        MipNearest("mip-nearest", "Nearest mip level"),
        /// Bilinear in two mip levels, blended.
        Trilinear("trilinear", "Trilinear"),
        /// The device's own anisotropic filter: several trilinear taps along the footprint.
        Anisotropic("anisotropic", "Anisotropic"),
        /// Bilinear with its fractions bent by a smooth step.
        Quintic("quintic", "Quintic"),
        /// A cubic through the 4x4 nearest texels of level 0.
        Bicubic("bicubic", "Bicubic"),
        /// A mip chain that halves width and height separately.
        Ripmap("ripmap", "Rip-map"),
        /// The exact mean of the upright box round the footprint.
        SummedArea("summed-area", "Summed-area table"),
        /// A row of trilinear taps along the footprint's long axis.
        Line("line", "Line"),
        /// Every texel under an elliptical Gaussian.
        Ewa("ewa", "EWA"),
        /// A grid of trilinear taps over the pixel's true footprint.
        Footprint("footprint", "Footprint"),
        /// One random texel a frame.
        Stochastic("stochastic", "Stochastic"),
        /// Ground truth: the mean of many bilinear samples over the pixel.
        Reference("reference", "Reference"),
    }

    Cubic "cubic" {
        /// Passes through the texels, and overshoots at edges.
        CatmullRom("catmull-rom", "Catmull-Rom"),
        /// Smoother, and blurred.
        BSpline("b-spline", "B-spline"),
    }

    Mips "mips" {
        /// Each level is a vkCmdBlitImage of the one before, in linear light.
        Blit("blit", "Blit"),
        /// Each texel is the mean of the area that it covers, in linear light.
        Box("box", "Box"),
        /// A windowed sinc, which is sharper and aliases less.
        Kaiser("kaiser", "Kaiser"),
        /// A box filter on the sRGB codes: a common mistake, which darkens fine detail.
        GammaWrong("gamma-wrong", "Averaged in sRGB (wrong)"),
    }

    Address "address" {
        /// The texture tiles.
        Repeat("repeat", "Repeat"),
        /// Every other tile is flipped, so that edges always meet.
        Mirror("mirror", "Mirror"),
        /// The edge texels stretch outwards.
        Clamp("clamp", "Clamp"),
        /// Outside the texture is the border colour.
        Border("border", "Border"),
        /// Mirrored about zero, then clamped.
        MirrorOnce("mirror-once", "Mirror once"),
    }

    Relief "relief" {
        /// The surface is as smooth as its mesh.
        None("none", "No relief"),
        /// A normal map tilts the normal that the light sees.
        Normal("normal", "Normal mapping"),
        /// The view ray is marched through a height map to the texel it really meets.
        Occlusion("occlusion", "Parallax occlusion mapping"),
    }

    Reflection "reflection" {
        /// The surface reflects only the light.
        None("none", "No reflection"),
        /// A mirror: the reflected view ray looks up a cube map.
        Cube("cube", "Cube environment mapping"),
    }

    Light "light" {
        /// A lamp that shines equally in all directions.
        Point("point", "Point light"),
        /// A projector that throws the slide onto the scene.
        Projected("projected", "Projected light"),
    }

    Shadow "shadow" {
        /// Light passes through everything.
        None("none", "None"),
        /// A depth map, drawn from the light, says what the light cannot see.
        Map("map", "Shadow map"),
    }

    Shading "shading" {
        /// The texture's own colour.
        Unlit("unlit", "Unlit"),
        /// Ambient, diffuse and a Blinn-Phong highlight.
        Phong("phong", "Phong"),
        /// The metallic-roughness model, with a GGX highlight.
        Pbr("pbr", "Metallic-roughness"),
    }

    Alpha "alpha" {
        /// Alpha is ignored.
        Opaque("opaque", "Opaque"),
        /// A pixel is kept whole or dropped whole.
        Test("test", "Alpha test"),
        /// Triangles are sorted, and laid over what is behind them.
        Blend("blend", "Sorted blending"),
    }

    Projector "projector" {
        /// The mesh's own coordinates.
        Mesh("mesh", "Mesh's own uv"),
        /// Along whichever of the six axes the surface faces most.
        Cube("cube", "Cube projection"),
    }

    Green "green" {
        /// As in OpenGL and glTF.
        Up("up", "Up (OpenGL)"),
        /// As in DirectX.
        Down("down", "Down (DirectX)"),
    }

    ToneMap "tone-map" {
        /// Bends only the highlights, and only where light can exceed white.
        Soft("soft", "Soft"),
        /// x / (1 + x).
        Reinhard("reinhard", "Reinhard"),
        /// A film-like curve with strong contrast.
        Aces("aces", "ACES"),
        /// Clips at white.
        None("none", "None"),
    }

    View "view" {
        /// The finished picture.
        Final("final", "Final picture"),
        /// The fractional part of u as red and of v as green.
        Uv("uv", "Texture coordinates"),
        /// The mip level that the filter reads.
        MipLevel("mip-level", "Mip level"),
        /// How many times longer than wide each pixel's footprint is.
        Anisotropy("anisotropy", "Footprint anisotropy"),
        /// Each pixel's difference from the reference, in sRGB codes.
        Error("error", "Error"),
        /// How visible the difference from the reference is, by NVIDIA's FLIP metric.
        Flip("flip", "FLIP error"),
        /// Every level of the colour map, and their memory.
        MipChain("mip-chain", "Mip chain"),
        /// The colour map's rip-map, and its memory.
        Ripmap("ripmap", "Rip-map"),
        /// The world-space normal that the light sees, from -1..1 to 0..1.
        Normal("normal", "Normals"),
        /// The height map where the view ray meets the surface.
        Height("height", "Height"),
    }

    Switch "switch" {
        /// Off.
        Off("off", "Off"),
        /// On.
        On("on", "On"),
    }

    Technique "technique" {
        /// A colour texture under a point light.
        Color("color", "Colour mapping"),
        /// A normal map adds bumps to the lighting.
        Normal("normal", "Normal mapping"),
        /// A height map adds depth and lets bumps hide each other.
        ParallaxOcclusion("parallax-occlusion", "Parallax occlusion mapping"),
        /// Objects mirror a cube map.
        CubeEnvironment("cube-environment", "Cube environment mapping"),
        /// The light is a slide projector.
        ProjectedLight("projected-light", "Projected light"),
    }

    Layout "layout" {
        /// One view, cut by movable dividers.
        Split("split", "Split"),
        /// The whole view in each of a row of panes.
        Columns("columns", "Columns"),
        /// The whole view in each cell of a grid.
        Grid("grid", "Grid"),
    }
}

impl View {
    /// Whether it compares the picture with the reference.
    pub fn is_heat_map(self) -> bool {
        matches!(self, Self::Error | Self::Flip)
    }

    /// Whether it shows a texture's insides in place of the scene.
    pub fn is_diagram(self) -> bool {
        matches!(self, Self::MipChain | Self::Ripmap)
    }

    /// Whether it has a file in `shaders/view`.
    pub fn is_shaded(self) -> bool {
        self != Self::Final && !self.is_heat_map() && !self.is_diagram()
    }
}
