//! Text files as people save them.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use std::borrow::Cow;

/// By the byte-order mark; or else as UTF-8 or UTF-16; or else in the likeliest legacy code page.
/// Every line ends with `\n`, perhaps after `\r`.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Our formats start with an ASCII character, whose other half in UTF-16 is zero.
    let encoding = match bytes {
        [0, _, ..] => encoding_rs::UTF_16BE,
        [_, 0, ..] => encoding_rs::UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            let foreign = bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii());
            foreign.take(1000).for_each(|line| _ = detector.feed(line, false));
            detector.guess(None, Utf8Detection::Deny)
        }
    };
    let text = encoding.decode(bytes).0;
    if text.split('\r').skip(1).all(|after| after.starts_with('\n')) {
        text
    } else {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    }
}

/// Whether a comma stands between two digits.
pub fn has_decimal_comma(text: &str) -> bool {
    text.as_bytes()
        .windows(3)
        .any(|three| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit())
}

/// What is left of a name whatever code page it was read in, and whatever its letter case.
pub fn skeleton(name: &str) -> String {
    let mut characters: Vec<_> =
        name.chars().map(|c| if c.is_ascii() { c.to_ascii_lowercase() } else { '\0' }).collect();
    characters.dedup_by(|a, b| *a == '\0' && *b == '\0');
    characters.into_iter().collect()
}
