//! Splits GLSL into pieces to be coloured, for slides and for the window's code view.

const KEYWORDS: [&str; 17] = [
    "if", "else", "for", "while", "return", "break", "continue", "discard", "const", "in", "out",
    "inout", "struct", "layout", "uniform", "true", "false",
];
/// The names of types, without any number, so that `vec` stands for `vec2`, `vec3` and `vec4`.
const TYPES: [&str; 16] = [
    "void",
    "bool",
    "int",
    "uint",
    "float",
    "vec",
    "ivec",
    "uvec",
    "bvec",
    "mat",
    "sampler",
    "samplerCube",
    "Footprint",
    "Surface",
    "Material",
    "Light",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Keyword,
    Type,
    Number,
    /// The name of a function that is called or defined.
    Function,
    Comment,
    Other,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '#'
}

fn kind_of_word(word: &str, is_called: bool) -> Token {
    let before_digits = word.split(|c: char| c.is_ascii_digit()).next();
    match before_digits.unwrap_or_default() {
        "" => Token::Number,
        _ if KEYWORDS.contains(&word) || word.starts_with('#') => Token::Keyword,
        stem if TYPES.contains(&stem) => Token::Type,
        _ if is_called => Token::Function,
        _ => Token::Other,
    }
}

/// Returns the pieces of one line. The last is its `//` comment, which may be empty.
pub fn split_line(line: &str) -> Vec<(&str, Token)> {
    let mut pieces = Vec::new();
    let (mut code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
    while !code.is_empty() {
        let is_word = code.starts_with(is_in_word);
        let end = code
            .find(|c| is_in_word(c) != is_word)
            .unwrap_or(code.len());
        let (piece, rest) = code.split_at(end);
        let token = if is_word {
            kind_of_word(piece, rest.starts_with('('))
        } else {
            Token::Other
        };
        pieces.push((piece, token));
        code = rest;
    }
    pieces.push((comment, Token::Comment));
    pieces
}
