//! The system's fonts, for characters that the bundled ones lack, such as Chinese and Korean.

use ab_glyph::{Font as _, FontRef};
use std::collections::HashSet;
use std::sync::{LazyLock, Mutex, PoisonError};

pub struct SystemFont {
    pub data: &'static [u8],
    /// Its place in a file of several fonts.
    pub index: u32,
    pub face: FontRef<'static>,
}

struct Search {
    database: fontdb::Database,
    found: Vec<&'static SystemFont>,
    lacking: HashSet<char>,
}

/// Fonts of coloured bitmaps have glyphs with no outline.
fn draws(face: &FontRef, character: char) -> bool {
    face.glyph_id(character).0 != 0 && face.outline(face.glyph_id(character)).is_some()
}

/// The first call reads the list of fonts, which takes a moment.
pub fn with(character: char) -> Option<&'static SystemFont> {
    static SEARCH: LazyLock<Mutex<Search>> = LazyLock::new(|| {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        Mutex::new(Search { database, found: Vec::new(), lacking: HashSet::new() })
    });
    let Search { database, found, lacking } = &mut *SEARCH.lock().unwrap_or_else(PoisonError::into_inner);
    let known = found.iter().copied().find(|font| draws(&font.face, character));
    if known.is_some() || lacking.contains(&character) {
        return known;
    }
    let mut faces: Vec<_> = database.faces().collect();
    faces.sort_by_key(|face| {
        let name = &face.post_script_name;
        (
            face.style != fontdb::Style::Normal,
            face.weight.0.abs_diff(400),
            !name.contains("Sans"),
            name.contains("Mono"),
            !name.contains("sc"),
            name,
        )
    });
    let load = |data: &[u8], index| {
        FontRef::try_from_slice_and_index(data, index).ok().filter(|face| draws(face, character))?;
        let data: &'static [u8] = data.to_vec().leak();
        Some(&*Box::leak(Box::new(SystemFont {
            data,
            index,
            face: FontRef::try_from_slice_and_index(data, index).ok()?,
        })))
    };
    let font = faces.iter().find_map(|face| database.with_face_data(face.id, load)?);
    found.extend(font);
    lacking.extend(font.is_none().then_some(character));
    font
}
