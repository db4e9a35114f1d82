//! The named values of settings. Each line is: help, Rust name, the name users type, the label; and
//! then any of the traits in `technique.rs`.

use super::declare::choices;
use super::requirements::*;
use super::{Choice, Traits, Variant};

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
        /// Three objects over a plain floor, for shadows.
        Stage("stage", "Stage"),
        /// A small room with coloured walls, for baked light.
        Alcove("alcove", "Alcove"),
        /// A ball with three objects circling it, for dynamic reflections.
        Orrery("orrery", "Orrery"),
        /// One cross-tree: two upright cards with a cut-out picture.
        Tree("tree", "Tree"),
        /// Rows of cross-trees, far into the distance.
        Forest("forest", "Forest"),
        /// An island, for contours.
        Terrain("terrain", "Terrain"),
        /// One movable plane through a volume.
        Slice("slice", "Slice"),
        /// Rows of tiles with nine textures, for ways of storing them.
        Gallery("gallery", "Gallery"),
        /// One triangle in the plane z = 0, whose corners and their uv can be set.
        Triangle("triangle", "Triangle"),
    }

    Backdrop "backdrop" {
        /// A quiet gradient.
        Plain("plain", "Plain"),
        /// The environment map.
        Environment("environment", "Environment"),
        /// White, for print.
        White("white", "White"),
        /// Nothing: the PNG gets an alpha channel.
        Transparent("transparent", "Transparent"),
    }

    Filter "filter" {
        /// The one texel of level 0 that the pixel's centre falls in.
        Nearest("nearest", "Nearest").without_mips(),
        /// A blend of the four nearest texels of level 0.
        Bilinear("bilinear", "Bilinear").without_mips(),
        /// Bilinear in the one mip level that best fits the pixel.
        MipNearest("mip-nearest", "Nearest mip level"),
        /// Bilinear in two mip levels, blended.
        Trilinear("trilinear", "Trilinear"),
        /// The device's own anisotropic filter: several trilinear taps along the footprint.
        Anisotropic("anisotropic", "Anisotropic")
            .fetches(|own| own.anisotropy)
            .falls_back(
                Self::Trilinear as usize,
                |_, device| device.most_anisotropy < 2,
                "Trilinear instead: this device has no anisotropic filter",
            ),
        /// Bilinear with its fractions bent by a smooth step.
        Quintic("quintic", "Quintic").without_mips(),
        /// A cubic through the 4x4 nearest texels of level 0.
        Bicubic("bicubic", "Bicubic").without_mips().fetches(|_| 16),
        /// A mip chain that halves width and height separately.
        Ripmap("ripmap", "Rip-map").without_mips().fetches(|_| 16),
        /// The exact mean of the upright box round the footprint.
        SummedArea("summed-area", "Summed-area table").without_mips().fetches(|_| 4 * 9 * 9),
        /// A row of trilinear taps along the footprint's long axis.
        Line("line", "Line").fetches(|own| own.taps),
        /// Every texel under an elliptical Gaussian.
        Ewa("ewa", "EWA").fetches(|own| own.taps),
        /// A grid of trilinear taps over the pixel's true footprint.
        Footprint("footprint", "Footprint").fetches(|own| own.taps),
        /// One random texel a frame.
        Stochastic("stochastic", "Stochastic").without_mips().fetches(|own| own.accumulate),
        /// Ground truth: the mean of many bilinear samples over the pixel.
        Reference("reference", "Reference").without_mips().fetches(|own| own.samples),
        /// A GLSL file of your own; without one, the starter file.
        Custom("custom", "Your own").fetches(|own| own.taps),
    }

    Cubic "cubic" {
        /// Passes through the texels, and overshoots at edges.
        CatmullRom("catmull-rom", "Catmull-Rom"),
        /// Smoother, and blurred.
        BSpline("b-spline", "B-spline"),
    }

    Mips "mips" {
        /// Each level is a vkCmdBlitImage of the one before, in linear light; where a side is odd, a mean by area.
        Blit("blit", "Blit"),
        /// Each texel is the mean of the area that it covers, in linear light.
        Box("box", "Box"),
        /// A windowed sinc, which is sharper and aliases less.
        Kaiser("kaiser", "Kaiser"),
        /// A box filter on the sRGB codes: a common mistake, which darkens fine detail.
        GammaWrong("gamma-wrong", "Averaged in sRGB (wrong)"),
        /// A blit for every level: a common mistake, which skips texels where a side is odd.
        BlitNaive("blit-naive", "Blit at odd sizes too (wrong)"),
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
        /// Blinn's bump map: each texel holds two offsets for the normal.
        BumpOffset("bump-offset", "Offset-vector bump mapping"),
        /// The height map's slopes tilt the normal.
        Bump("bump", "Height-field bump mapping").fetches(|_| 4),
        /// A normal map tilts the normal that the light sees.
        Normal("normal", "Normal mapping"),
        /// One step along the view ray, by the depth found.
        Parallax("parallax", "Parallax mapping"),
        /// The same step, kept short at grazing views.
        ParallaxLimited("parallax-limited", "Offset-limited parallax"),
        /// Equal steps along the view ray, to the first that is under the heights.
        Steep("steep", "Steep parallax mapping").fetches(|own| own.relief_steps + 12),
        /// The view ray is marched through a height map to the texel it really meets.
        Occlusion("occlusion", "Parallax occlusion mapping").fetches(|own| own.relief_steps + 12),
        /// Equal steps, then a binary search.
        Binary("binary", "Relief mapping").fetches(|own| own.relief_steps + 18),
        /// Long steps that a map of empty cones says are safe.
        Cone("cone", "Cone stepping").fetches(|own| 2 * own.relief_steps + 16),
        /// The vertices of a subdivided mesh really move.
        Displacement("displacement", "Displacement")
            .falls_back(
                Self::Occlusion as usize,
                |own, _| own.scene.is_exact(),
                "Not displacement: this scene has no mesh to displace",
            ),
        /// A GLSL file of your own; without one, the starter file.
        Custom("custom", "Your own").fetches(|own| own.relief_steps + 12),
    }

    Reflection "reflection" {
        /// The surface reflects only the light.
        None("none", "No reflection"),
        /// A mirror: the reflected view ray looks up a cube map.
        Cube("cube", "Cube environment mapping"),
        /// A cube map drawn for each frame, which shows other objects.
        Dynamic("dynamic", "Dynamic cube map"),
        /// One panorama, looked up by two angles.
        Latlong("latlong", "Latitude-longitude map"),
        /// A picture of a mirror ball.
        Sphere("sphere", "Sphere map"),
        /// A picture of a lit ball, looked up by the normal.
        Matcap("matcap", "Matcap"),
        /// Glass: a bent ray and a mirrored one, mixed by Fresnel's equations.
        Refraction("refraction", "Refraction"),
        /// A GLSL file of your own; without one, the starter file.
        Custom("custom", "Your own"),
    }

    Light "light" {
        /// A lamp that shines equally in all directions.
        Point("point", "Point light"),
        /// A projector that throws the slide onto the scene.
        Projected("projected", "Projected light"),
        /// A point light that shines through a cube map.
        Cube("cube", "Cube-mapped light"),
        /// Light that was baked into a texture, with soft shadows and a bounce.
        Lightmap("lightmap", "Light map").requires(&[MESH, NOT_GALLERY]),
        /// The environment is the light.
        Environment("environment", "Image-based lighting"),
    }

    Shadow "shadow" {
        /// Light passes through everything.
        None("none", "No shadows"),
        /// Objects are drawn again, flattened onto the floor.
        Planar("planar", "Planar shadows").requires(&[FLOOR]),
        /// A depth map, drawn from the light, says what the light cannot see.
        Map("map", "Shadow map").fetches(|own| own.shadow_pcf.pow(2)),
        /// The stencil buffer counts the objects' outlines, drawn out from the light.
        Volume("volume", "Shadow volumes"),
    }

    Shading "shading" {
        /// The texture's own colour.
        Unlit("unlit", "Unlit"),
        /// Ambient, diffuse and a Blinn-Phong highlight.
        Phong("phong", "Phong"),
        /// The metallic-roughness model, with a GGX highlight.
        Pbr("pbr", "Metallic-roughness"),
        /// Flat bands, from a 1D ramp.
        Toon("toon", "Toon shading"),
        /// A GLSL file of your own; without one, the starter file.
        Custom("custom", "Your own"),
    }

    Alpha "alpha" {
        /// Alpha is ignored.
        Opaque("opaque", "Opaque"),
        /// A pixel is kept whole or dropped whole.
        Test("test", "Alpha test"),
        /// Triangles are sorted, and laid over what is behind them.
        Blend("blend", "Sorted blending"),
        /// Alpha says how many of a pixel's four samples are kept.
        Coverage("coverage", "Alpha to coverage"),
        /// The same, with alpha stretched to an edge one pixel wide.
        CoverageSharp("coverage-sharp", "Sharpened coverage"),
        /// The alpha test with a random cutoff.
        Hashed("hashed", "Hashed alpha"),
    }

    Projector "projector" {
        /// The mesh's own coordinates.
        Mesh("mesh", "Mesh's own uv"),
        /// Straight along z.
        Planar("planar", "Planar projection"),
        /// Round the y axis.
        Cylindrical("cylindrical", "Cylindrical projection"),
        /// By longitude and latitude.
        Spherical("spherical", "Spherical projection"),
        /// Along whichever of the six axes the surface faces most.
        Cube("cube", "Cube projection"),
        /// Along all three axes, blended.
        Triplanar("triplanar", "Triplanar projection"),
        /// The mesh is cut into charts, flattened and packed.
        Unwrap("unwrap", "Unwrapped"),
        /// A GLSL file of your own; without one, the starter file.
        Custom("custom", "Your own").requires(&[NO_VERTEX_UV]),
    }

    ColorSpace "color-space" {
        /// By the file's ICC profile or cICP chunk. Without one, integers are sRGB and floats are linear.
        Auto("auto", "As the file says"),
        /// Whatever the file says.
        Srgb("srgb", "sRGB"),
        /// The stored numbers are amounts of light.
        Linear("linear", "Linear"),
    }

    Up "up" {
        /// As in glTF.
        Y("y", "y"),
        /// As in most CAD programs and scans.
        Z("z", "z"),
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
        MipLevel("mip-level", "Mip level").requires(&[COLOR_IMAGE, NO_ARRAY]),
        /// How many times longer than wide each pixel's footprint is.
        Anisotropy("anisotropy", "Footprint anisotropy"),
        /// Each pixel's difference from the reference, in sRGB codes.
        Error("error", "Error").requires(&[SURFACE]),
        /// How visible the difference from the reference is, by NVIDIA's FLIP metric.
        Flip("flip", "FLIP error").requires(&[SURFACE]),
        /// Every level of the colour map, and their memory.
        MipChain("mip-chain", "Mip chain").requires(&[SURFACE]),
        /// The colour map's rip-map, and its memory.
        Ripmap("ripmap", "Rip-map").requires(&[SURFACE]),
        /// The world-space normal that the light sees, from -1..1 to 0..1.
        Normal("normal", "Normals"),
        /// The height map where the view ray meets the surface.
        Height("height", "Height"),
        /// How often a relief read the height map.
        Steps("steps", "Steps taken").requires(&[VIEW_RAY]),
        /// The colour alone, with no light.
        Diffuse("diffuse", "Colour map"),
        /// The colour of highlights alone.
        Specular("specular", "Specular map"),
        /// The roughness alone.
        Roughness("roughness", "Roughness map"),
        /// The metalness alone.
        Metalness("metalness", "Metalness map"),
        /// The emission alone.
        Emission("emission", "Emission map"),
        /// The modulation alone.
        Modulation("modulation", "Modulation map"),
        /// The baked light alone.
        Lightmap("lightmap", "Light map alone").requires(&[MESH, NOT_GALLERY]),
        /// Each pixel's share of its triangle's corners.
        Barycentric("barycentric", "Barycentric coordinates").requires(&[MESH]),
        /// The triangles over the texture, with shared and unused areas.
        UvLayout("uv-layout", "uv layout").requires(&[MESH]),
        /// The same, coloured by how far each triangle is from its true shape and size.
        UvDistortion("uv-distortion", "uv distortion").requires(&[MESH]),
        /// Every address mode for u against every one for v.
        AddressChart("address-chart", "Address modes").requires(&[SURFACE]),
        /// The map that the reflection or the light reads, laid out flat.
        EnvironmentMap("environment-map", "Environment map"),
        /// The depths that the light sees.
        ShadowMap("shadow-map", "The shadow map").requires(&[MESH]),
        /// The triangle at the focus, on the screen and over its texture.
        TextureSpace("texture-space", "Texture space").requires(&[MESH]),
        /// The pixel at the focus, stage by stage.
        Pipeline("pipeline", "The texture pipeline").requires(&[SURFACE]),
        /// Even steps on the screen, where they land, and u, u/w and 1/w.
        PerspectiveSteps("perspective-steps", "Perspective, from the side").requires(&[SURFACE]),
        /// The pixels round the focus over the texels, with the derivatives and the level.
        PixelGrid("pixel-grid", "Pixels over texels").requires(&[SURFACE, COLOR_IMAGE, NO_ARRAY]),
        /// The four texels round the focus, and their three blends.
        BilinearWeights("bilinear-weights", "Bilinear weights").requires(&[SURFACE, COLOR_IMAGE, NO_ARRAY]),
        /// The row of texels at the focus, and the curve of each magnification filter.
        Reconstruction("reconstruction", "Reconstruction").requires(&[SURFACE, COLOR_IMAGE, NO_ARRAY]),
        /// A wave, its samples, its alias and their spectrum, with and without a prefilter.
        Signal("signal", "Sampling a wave"),
        /// The four sums that the summed-area table takes for the pixel at the focus.
        TableCorners("table-corners", "Four corners").requires(&[SURFACE, COLOR_IMAGE, NO_ARRAY]),
        /// A cut through the height field at the focus, with each relief's guess.
        ReliefSection("relief-section", "Along the view ray").requires(&[SURFACE, SEPARATE_STORAGE]),
        /// From a direction to a face of the cube, and a place on it.
        CubeLookup("cube-lookup", "A cube map lookup"),
        /// Each mip level of a cut-out: blended, tested, and tested after rescaling.
        AlphaLevels("alpha-levels", "Alpha in each level").requires(&[SURFACE]),
        /// The gallery's textures as an atlas, an array and a table of descriptors.
        StorageLayout("storage-layout", "Three ways to store"),
        /// A cut through the focus and the light, with the shadow map's depths or the volumes.
        ShadowSection("shadow-section", "A shadow, from the side").requires(&[MESH]),
        /// Each map that the first object reads.
        MaterialMaps("material-maps", "The maps").requires(&[SURFACE]),
        /// Each other pane's score against its time. Alone, it compares some filters.
        QualityCost("quality-cost", "Quality against cost").requires(&[SURFACE]),
    }

    Renderer "renderer" {
        /// Triangles are drawn, and each technique stands in for what it imitates.
        Raster("raster", "Rasterized"),
        /// Rays find what the techniques stand in for.
        Traced("traced", "Ray traced").requires(&[SURFACE, NO_MATCAP, NO_TOON, TRACED_VIEW]),
    }

    Truth "truth" {
        /// The same pane with the reference filter.
        Filter("filter", "The reference filter"),
        /// The same pane, ray traced.
        Traced("traced", "The traced picture").requires(&[SURFACE, NO_MATCAP, NO_TOON]),
    }

    FilterOrder "filter-order" {
        /// The maps are filtered, and their means are shaded.
        BeforeShading("before-shading", "Filtered before shading"),
        /// Points of the pixel are shaded, and their light is averaged.
        AfterShading("after-shading", "Filtered after shading").requires(&[SAMPLERS_FILTER]),
    }

    AlphaMips "alpha-mips" {
        /// Alpha is averaged like any channel.
        Plain("plain", "Plain mips"),
        /// Each level is scaled until as much of it passes the cutoff as of level 0.
        Coverage("coverage", "Coverage-preserving mips"),
    }

    Space "space" {
        /// The projector turns with the object.
        Object("object", "Object"),
        /// The projector turns with the camera.
        View("view", "View"),
    }

    Seam "seam" {
        /// Projected at each pixel, with the jump taken out of the derivatives.
        Mended("mended", "Per pixel, derivatives mended"),
        /// Projected at each pixel, with the jump left in.
        Derivatives("derivatives", "Per pixel"),
        /// Projected at the vertices, which triangles share across the seam.
        Vertices("vertices", "Per vertex"),
        /// Projected at the vertices, duplicated at the seam and the poles.
        Split("split", "Per vertex, duplicated"),
    }

    Interpolation "interpolation" {
        /// Linear on the surface.
        Perspective("perspective", "Perspective-correct"),
        /// Linear on the screen, as early consoles did it.
        Affine("affine", "Affine"),
    }

    Pattern "pattern" {
        /// The colour map.
        None("none", "Image"),
        /// A square wave along each axis.
        Checker("checker", "Procedural checker"),
        /// Random values on a lattice.
        Value("value", "Value noise").fetches(|own| 8 * own.octaves),
        /// Random slopes on a lattice.
        Perlin("perlin", "Perlin noise").fetches(|own| 8 * own.octaves),
        /// The distance to the nearest of some scattered points.
        Cellular("cellular", "Cellular noise").fetches(|own| 27 * own.octaves),
        /// Octaves of noise above a threshold.
        Clouds("clouds", "Clouds").fetches(|own| 8 * own.octaves),
        /// Veins pushed about by turbulence.
        Marble("marble", "Marble").fetches(|own| 8 * own.octaves),
        /// Rings made uneven by noise.
        Wood("wood", "Wood").fetches(|own| 8 * own.octaves),
        /// A 1D ramp, looked up by height.
        Contours("contours", "Height contours"),
        /// A 3D texture, read at the surface.
        Volume("volume", "Volume texture"),
        /// A 3D texture, seen through.
        VolumeMarch("volume-march", "Ray-marched volume").fetches(|own| 4 * own.volume_steps),
        /// A GLSL file of your own; without one, the starter file.
        Custom("custom", "Your own").fetches(|own| 8 * own.octaves),
    }

    PatternAs "pattern-as" {
        /// It gives the colour.
        Color("color", "Colour"),
        /// It tilts the normal.
        Bump("bump", "Bumps"),
        /// It does both.
        Both("both", "Both"),
    }

    Synthesis "synthesis" {
        /// The texture is used as it is.
        None("none", "As it is"),
        /// Squares of the texture, laid at random.
        Patches("patches", "Random patches"),
        /// Patches that match their neighbours, cut along their best seams.
        Quilt("quilt", "Image quilting"),
        /// Two chemicals that settle into spots.
        Spots("spots", "Reaction-diffusion spots"),
        /// The same at other rates.
        Stripes("stripes", "Reaction-diffusion stripes"),
    }

    Storage "storage" {
        /// A draw for each texture.
        Separate("separate", "Separate textures"),
        /// All of them side by side in one image.
        Atlas("atlas", "Atlas"),
        /// All of them as layers of one image.
        Array("array", "Texture array"),
        /// An array of descriptors that the shader picks from.
        Bindless("bindless", "Bindless")
            .falls_back(
                Self::Array as usize,
                |_, device| !device.bindless,
                "Not bindless: this device has no descriptor indexing",
            ),
    }

    Compression "compression" {
        /// Four bytes a texel.
        None("none", "Uncompressed"),
        /// Colour, at 4 bits a texel.
        Bc1("bc1", "BC1"),
        /// BC1 with 4 bits of alpha.
        Bc2("bc2", "BC2"),
        /// BC1 with a BC4 block for alpha.
        Bc3("bc3", "BC3"),
        /// One channel, here the brightness, at 4 bits a texel.
        Bc4("bc4", "BC4").requires(&[COLORS]),
        /// Two channels, as normal maps need, at 8 bits a texel.
        Bc5("bc5", "BC5"),
        /// High dynamic range, at 8 bits a texel.
        Bc6h("bc6h", "BC6H").requires(&[COLORS]),
        /// Colour and alpha of high quality, at 8 bits a texel.
        Bc7("bc7", "BC7"),
        /// A base colour for each half block and a brightness for each texel.
        Etc1("etc1", "ETC1"),
        /// ETC1 with more modes, for edges and gradients.
        Etc2("etc2", "ETC2"),
        /// Brightness in BC3's alpha and two colour differences in its colour.
        YcocgBc3("ycocg-bc3", "YCoCg in BC3").requires(&[COLORS]),
        /// BC1, encoded on the GPU.
        Bc1Compute("bc1-compute", "BC1 by compute shader"),
    }

    CompressedMap "compressed-map" {
        /// The colour map.
        Color("color", "Colour"),
        /// The normal map.
        Normal("normal", "Normal"),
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
