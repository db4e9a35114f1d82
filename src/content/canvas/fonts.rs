//! Loads the fonts that text is drawn with.
//!
//! Texelscope bundles Noto Sans and DejaVu Sans, so most text looks the same on every computer. For
//! a character that both lack, such as a Chinese or Korean one, we search the system's fonts.
//! `text.rs` lays out text with these fonts, and the window's panels also use them. The asset
//! generators compile this file too, so it must not import from the rest of the program.

use harfrust::{
    Direction, GlyphBuffer, Script, ShapeOptions, ShapePlan, ShaperData, UnicodeBuffer,
};
use skrifa::charmap::Charmap;
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider};
use std::collections::{HashMap, HashSet};
use std::sync::{LazyLock, Mutex, PoisonError};

pub struct Font {
    /// The contents of the font file.
    pub data: &'static [u8],
    /// The font's position in that file, which may hold several fonts.
    pub index: u32,
    pub face: FontRef<'static>,
    /// The table from characters to glyphs, which is slow to find in the file.
    charmap: Charmap<'static>,
    shaper_data: ShaperData,
    /// A plan lists the font's rules for one direction and script. Plans are cached, because making
    /// one takes longer than shaping a line with it.
    shape_plans: Mutex<HashMap<(Direction, Script), ShapePlan>>,
}

impl Font {
    fn new(data: &'static [u8], index: u32) -> Option<Self> {
        let face = FontRef::from_index(data, index).ok()?;
        Some(Self {
            data,
            index,
            charmap: face.charmap(),
            shaper_data: ShaperData::new(&face),
            face,
            shape_plans: Mutex::default(),
        })
    }

    /// Shapes a run of text: chooses the glyphs (the font's drawings) for its characters, and
    /// positions them. The caller must have set the run's direction and script.
    pub fn shape(&self, run: UnicodeBuffer) -> GlyphBuffer {
        let shaper = self.shaper_data.shaper(&self.face).build();
        let direction = run.direction();
        let script = run.script();

        let mut plans = self
            .shape_plans
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let plan = plans.entry((direction, script)).or_insert_with(|| {
            let known_script = (script != harfrust::script::UNKNOWN).then_some(script);
            ShapePlan::new(&shaper, direction, known_script, None, &[])
        });
        shaper.shape(run, ShapeOptions::new().plan(Some(plan)))
    }

    pub fn has_glyph(&self, character: char) -> bool {
        glyph_for(&self.charmap, character).is_some()
    }

    /// Returns how many of the font's design units make one em, which is the font size.
    pub fn units_per_em(&self) -> f32 {
        const DEFAULT_UNITS_PER_EM: u16 = 1000;
        self.face
            .head()
            .map_or(DEFAULT_UNITS_PER_EM, |head| head.units_per_em())
            .into()
    }
}

fn glyph_for(charmap: &Charmap, character: char) -> Option<GlyphId> {
    // Glyph 0 of every font is the symbol for a missing character.
    charmap.map(character).filter(|glyph| glyph.to_u32() != 0)
}

/// Returns whether a font has a character as an outline, which is the only kind of glyph that we
/// can draw. Some fonts, such as those for emoji, have coloured bitmaps instead.
fn has_outline(face: &FontRef, character: char) -> bool {
    glyph_for(&face.charmap(), character)
        .is_some_and(|glyph| face.outline_glyphs().get(glyph).is_some())
}

/// A kind of lettering.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Regular,
    Bold,
    Italic,
    BoldItalic,
    /// Every character has the same width, as in source code.
    Monospace,
}

/// Returns the bundled fonts in order of preference: the font of `face`, and then DejaVu Sans,
/// which has many symbols that Noto Sans lacks.
pub fn bundled(face: Face) -> [&'static Font; 2] {
    // The fonts are in the order of `Face`, with DejaVu Sans at the end.
    static FONTS: LazyLock<[Font; 6]> = LazyLock::new(|| {
        [
            ttf_noto_sans::REGULAR,
            ttf_noto_sans::BOLD,
            ttf_noto_sans::ITALIC,
            ttf_noto_sans::BOLD_ITALIC,
            dejavu::sans_mono::regular(),
            dejavu::sans::regular(),
        ]
        .map(|data| Font::new(data, 0).expect("the bundled fonts are valid"))
    });
    let [faces @ .., symbols] = &*FONTS;
    [&faces[face as usize], symbols]
}

/// Returns a system font for a character that the bundled fonts lack. Returns `None` if the
/// character needs no such font, or if the system has none for it.
///
/// The first search reads the system's list of fonts, which takes a moment.
pub fn system_fallback(character: char) -> Option<&'static Font> {
    static SYSTEM_FONTS: LazyLock<Mutex<SystemFonts>> =
        LazyLock::new(|| Mutex::new(SystemFonts::new()));

    if character.is_control()
        || bundled(Face::Regular)
            .iter()
            .any(|font| font.has_glyph(character))
    {
        return None;
    }
    let mut system_fonts = SYSTEM_FONTS.lock().unwrap_or_else(PoisonError::into_inner);
    system_fonts.font_for(character)
}

/// The fonts installed on this computer, and the results of earlier searches among them.
struct SystemFonts {
    database: fontdb::Database,
    loaded: Vec<&'static Font>,
    /// The characters that no installed font can draw.
    missing: HashSet<char>,
}

impl SystemFonts {
    fn new() -> Self {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        Self {
            database,
            loaded: Vec::new(),
            missing: HashSet::new(),
        }
    }

    fn font_for(&mut self, character: char) -> Option<&'static Font> {
        for font in &self.loaded {
            if has_outline(&font.face, character) {
                return Some(font);
            }
        }
        if self.missing.contains(&character) {
            return None;
        }

        let Some(font) = self.load_font_for(character) else {
            self.missing.insert(character);
            return None;
        };
        self.loaded.push(font);
        Some(font)
    }

    /// Loads the most suitable installed font that can draw `character`.
    fn load_font_for(&self, character: char) -> Option<&'static Font> {
        let mut faces: Vec<_> = self.database.faces().collect();
        faces.sort_by_key(|face| preference_order(face));

        let load_if_usable = |data: &[u8], index| {
            let face = FontRef::from_index(data, index).ok()?;
            if !has_outline(&face, character) {
                return None;
            }
            // The font is needed until the program ends, so it is leaked to make it `'static`.
            let font = Font::new(data.to_vec().leak(), index)?;
            Some(&*Box::leak(Box::new(font)))
        };
        faces
            .iter()
            .find_map(|face| self.database.with_face_data(face.id, load_if_usable)?)
    }
}

/// Returns a sort key that puts first the fonts that look most like the bundled ones: upright, of
/// regular weight, sans-serif and not monospaced. Note that `false` sorts before `true`.
fn preference_order(face: &fontdb::FaceInfo) -> impl Ord {
    let name = &face.post_script_name;
    (
        face.style != fontdb::Style::Normal,
        face.weight.0.abs_diff(fontdb::Weight::NORMAL.0),
        !name.contains("Sans"),
        name.contains("Mono"),
        // Noto's CJK fonts have a version for each region, and "sc" is Simplified Chinese.
        !name.contains("sc"),
        name,
    )
}
