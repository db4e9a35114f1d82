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
    }

    Mips "mips" {
        /// Each level is a vkCmdBlitImage of the one before, in linear light.
        Blit("blit", "Blit"),
        /// Each texel is the exact mean of the area it covers, in linear light.
        Box("box", "Box"),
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
    }

    View "view" {
        /// The finished picture.
        Final("final", "Final picture"),
        /// The fractional part of u as red and of v as green.
        Uv("uv", "Texture coordinates"),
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
