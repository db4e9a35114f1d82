//! The settings table. Each entry is: help; key(name, title, values, binding); field and default.
//!
//! `figure/defaults.rs` holds the defaults that depend on the scene.

use super::choices::*;
use super::declare::settings;
use super::value::Field;
use super::{Binding, Choice, Color, Declaration, Group, Kind, Slot, Source, Value};

settings! {
    Scene {
        /// What is drawn.
        Scene("scene", "Scene", Scene::KIND, Constant)
        scene: Scene = Scene::Room;

        /// An OBJ, glTF or GLB file. Choosing one chooses the scene too.
        Mesh("mesh", "Mesh", Kind::Image(Slot::Mesh), Host)
        mesh: Source = Source::Auto;

        /// What lies behind the objects.
        Backdrop("backdrop", "Backdrop", Backdrop::KIND, Uniform)
        backdrop: Backdrop = Backdrop::Plain;

        /// The surroundings, as a panorama whose middle lies along -z, a cross, a strip or six files.
        Environment("environment", "Environment", Kind::Image(Slot::Environment), Host)
        environment: Source = Source::Bundled("plaza");
    }

    Filtering {
        /// How the texels under a pixel become one colour.
        Filter("filter", "Filter", Filter::KIND, Constant)
        filter: Filter = Filter::Trilinear;

        /// The longest footprint, as a ratio of its sides, that the anisotropic filter follows.
        Anisotropy("anisotropy", "Anisotropy", Kind::Integer(1, 16), Uniform)
        anisotropy: i32 = 16;

        /// The most fetches that line, ewa and footprint may spend on a pixel.
        Taps("taps", "Taps", Kind::Integer(1, 1024), Uniform)
        taps: i32 = 64;

        /// The reference's samples for each pixel, for showing it and for measuring against it.
        Samples("samples", "Samples", Kind::Integer(1, 16384), Uniform)
        samples: i32 = 256;

        /// The frames that the stochastic filter has averaged. Left unset, a still window counts up.
        Accumulate("accumulate", "Frames averaged", Kind::Integer(1, 4096), Uniform)
        accumulate: i32 = 1;

        /// The bicubic filter's curve.
        Cubic("cubic", "Cubic", Cubic::KIND, Uniform)
        cubic: Cubic = Cubic::CatmullRom;

        /// Levels added to the mip level: below 0 is sharper and aliases, above 0 blurs.
        LodBias("lod-bias", "LOD bias", Kind::Number(-16.0, 16.0), Uniform)
        lod_bias: f32 = 0.0;

        /// How the mip chain is made.
        Mips("mips", "Mips", Mips::KIND, Host)
        mips: Mips = Mips::Blit;
    }

    Coordinates {
        /// How a point of the surface gets its uv.
        Projector("projector", "Projector", Projector::KIND, Constant)
        projector: Projector = Projector::Mesh;

        /// What u means outside 0 to 1.
        AddressU("address-u", "Address u", Address::KIND, Constant)
        address_u: Address = Address::Repeat;

        /// What v means outside 0 to 1.
        AddressV("address-v", "Address v", Address::KIND, Constant)
        address_v: Address = Address::Repeat;

        /// The colour outside the texture in the border address mode.
        BorderColor("border-color", "Border colour", Kind::Color, Uniform)
        border_color: Color = Color([0, 0, 0]);

        /// Multiplies uv. Applied first.
        UvScale("uv-scale", "uv scale", Kind::Pair, Uniform)
        uv_scale: [f32; 2] = [1.0, 1.0];

        /// Degrees that uv turns about (0,0), from +u towards +v. Applied second.
        UvRotation("uv-rotation", "uv rotation", Kind::Number(-360.0, 360.0), Host)
        uv_rotation: f32 = 0.0;

        /// Added to uv. Applied last.
        UvOffset("uv-offset", "uv offset", Kind::Pair, Uniform)
        uv_offset: [f32; 2] = [0.0, 0.0];
    }

    Surface {
        /// How the surface gets detail that its mesh lacks.
        Relief("relief", "Relief", Relief::KIND, Constant)
        relief: Relief = Relief::None;

        /// How far black lies below white in the height map, as a fraction of the texture's side.
        ReliefDepth("relief-depth", "Relief depth", Kind::Number(0.0, 0.5), Uniform)
        relief_depth: f32 = 0.04;

        /// The number of layers that the march cuts the relief's depth into.
        ReliefSteps("relief-steps", "Relief steps", Kind::Integer(1, 256), Uniform)
        relief_steps: i32 = 32;

        /// Multiplies the normal map's slopes.
        NormalStrength("normal-strength", "Normal strength", Kind::Number(0.0, 4.0), Uniform)
        normal_strength: f32 = 1.0;

        /// How objects mirror the environment. The room's floor and walls never do.
        Reflection("reflection", "Reflection", Reflection::KIND, Constant)
        reflection: Reflection = Reflection::None;

        /// The share of the mirror image in an object's colour.
        Reflectivity("reflectivity", "Reflectivity", Kind::Number(0.0, 1.0), Uniform)
        reflectivity: f32 = 1.0;

        /// How light and surface make a colour.
        Shading("shading", "Shading", Shading::KIND, Constant)
        shading: Shading = Shading::Phong;

        /// One roughness for the whole surface, in place of its map.
        Roughness("roughness", "Roughness", Kind::Number(0.0, 1.0), Host)
        roughness: f32 = 0.55;

        /// One metalness for the whole surface, in place of its map.
        Metalness("metalness", "Metalness", Kind::Number(0.0, 1.0), Host)
        metalness: f32 = 0.0;

        /// What the colour map's alpha does.
        Alpha("alpha", "Alpha", Alpha::KIND, Constant)
        alpha: Alpha = Alpha::Opaque;

        /// The alpha below which the test drops a pixel.
        AlphaCutoff("alpha-cutoff", "Alpha cutoff", Kind::Number(0.0, 1.0), Uniform)
        alpha_cutoff: f32 = 0.5;
    }

    Maps {
        /// The colour map. In the room it goes on the objects; auto leaves each its own.
        Texture("texture", "Texture", Kind::Image(Slot::Color), Host)
        texture: Source = Source::Auto;

        /// Which layer, face or slice of a DDS or KTX2 texture is used, from 0.
        Layer("layer", "Layer", Kind::Integer(0, 2047), Host)
        layer: i32 = 0;

        /// Tangent-space normals, of three channels or two; auto derives them from the height map.
        NormalMap("normal-map", "Normal map", Kind::Image(Slot::Normal), Host)
        normal_map: Source = Source::Auto;

        /// Which way the normal map's green points; down by default if its name has DX.
        NormalGreen("normal-green", "Green points", Green::KIND, Uniform)
        normal_green: Green = Green::Up;

        /// Heights with white on top; auto is the texture's own map, or else its brightness.
        HeightMap("height-map", "Height map", Kind::Image(Slot::Height), Host)
        height_map: Source = Source::Auto;

        /// Black is polished and white is matt; auto is the texture's own map, or else satin.
        RoughnessMap("roughness-map", "Roughness map", Kind::Image(Slot::Roughness), Host)
        roughness_map: Source = Source::Auto;

        /// The colour and strength of highlights.
        SpecularMap("specular-map", "Specular map", Kind::Image(Slot::Specular), Host)
        specular_map: Source = Source::Auto;

        /// White is metal.
        MetalnessMap("metalness-map", "Metalness map", Kind::Image(Slot::Metalness), Host)
        metalness_map: Source = Source::Auto;

        /// Light that the surface gives off by itself.
        EmissionMap("emission-map", "Emission map", Kind::Image(Slot::Emission), Host)
        emission_map: Source = Source::Auto;

        /// Multiplies the lit colour, as dirt or baked occlusion does.
        ModulationMap("modulation-map", "Modulation map", Kind::Image(Slot::Modulation), Host)
        modulation_map: Source = Source::Auto;

        /// Replaces the colour map's alpha.
        OpacityMap("opacity-map", "Opacity map", Kind::Image(Slot::Opacity), Host)
        opacity_map: Source = Source::Auto;
    }

    Light {
        /// The kind of light.
        Light("light", "Light", Light::KIND, Constant)
        light: Light = Light::Point;

        /// Where the light is.
        LightPosition("light-position", "Light position", Kind::Vector, Host)
        light_position: [f32; 3] = [-3.0, 3.2, 3.6];

        /// Where the projector points, and where either light has its stated intensity.
        LightTarget("light-target", "Light target", Kind::Vector, Host)
        light_target: [f32; 3] = [0.0, 0.0, 0.0];

        /// The light's colour.
        LightColor("light-color", "Light colour", Kind::Color, Uniform)
        light_color: Color = Color([255, 255, 255]);

        /// At 1, a matt surface at the target that faces the light shows its texture's own colour.
        LightIntensity("light-intensity", "Light intensity", Kind::Number(0.0, 10.0), Uniform)
        light_intensity: f32 = 1.15;

        /// Light that arrives from everywhere, most of it from above.
        Ambient("ambient", "Ambient light", Kind::Number(0.0, 1.0), Uniform)
        ambient: f32 = 0.14;

        /// The picture in the projector.
        Slide("slide", "Slide", Kind::Image(Slot::Color), Host)
        slide: Source = Source::Bundled("slide");

        /// The projector's vertical angle in degrees. The slide's shape gives its width.
        LightFov("light-fov", "Projector angle", Kind::Number(1.0, 150.0), Host)
        light_fov: f32 = 22.0;

        /// How objects block the light.
        Shadow("shadow", "Shadow", Shadow::KIND, Constant)
        shadow: Shadow = Shadow::None;

        /// Draws a small bulb where the light is.
        LightMarker("light-marker", "Show the light", Switch::KIND, Host)
        light_marker: Switch = Switch::Off;
    }

    Camera {
        /// Where the camera is. Right-handed, with y up.
        Eye("eye", "Eye", Kind::Vector, Host)
        eye: [f32; 3] = [0.0, 0.0, 4.0];

        /// The point that the camera looks at and orbits.
        Target("target", "Target", Kind::Vector, Host)
        target: [f32; 3] = [0.0, 0.0, 0.0];

        /// The vertical field of view in degrees. Left unset, it widens to fit a narrow pane.
        Fov("fov", "Field of view", Kind::Number(0.1, 170.0), Host)
        fov: f32 = 34.0;
    }

    Motion {
        /// Degrees a second that objects turn while the clock runs.
        Spin("spin", "Spin", Kind::Number(-360.0, 360.0), Host)
        spin: f32 = 15.0;

        /// Degrees that the light swings to each side of its position while the clock runs.
        LightSwing("light-swing", "Light swing", Kind::Number(0.0, 180.0), Host)
        light_swing: f32 = 25.0;

        /// Added to uv each second while the clock runs.
        UvVelocity("uv-velocity", "uv velocity", Kind::Pair, Uniform)
        uv_velocity: [f32; 2] = [0.0, 0.0];
    }

    Display {
        /// The finished picture, or one of the quantities behind it.
        View("view", "View", View::KIND, Constant)
        view: View = View::Final;

        /// Stops of light added before tone mapping.
        Exposure("exposure", "Exposure", Kind::Number(-20.0, 20.0), Uniform)
        exposure: f32 = 0.0;

        /// How light brighter than white is shown.
        ToneMap("tone-map", "Tone mapping", ToneMap::KIND, Constant)
        tone_map: ToneMap = ToneMap::Soft;

        /// Draws each pixel as a square this wide, so that a hall can see what a filter does to it.
        PixelSize("pixel-size", "Pixel size", Kind::Integer(1, 64), Host)
        pixel_size: i32 = 1;

        /// Your own heading for the pane. The label still says below it what was used.
        Label("label", "Label", Kind::Text, Host)
        label: String = String::new();
    }
}
