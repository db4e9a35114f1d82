//! Rewrites a formula inside a sentence as editable text, with subscripts and superscripts.
//!
//! PowerPoint cannot put a picture inside a line of text. A fraction becomes `a/b`, with brackets
//! wherever they are needed to keep its meaning. A formula with no such form, such as a matrix, is
//! left to the caller.

use crate::content::canvas::palette::Ink;
use crate::page::tex::{Formula, Style};
use crate::page::tex_commands;
use std::iter::Peekable;
use std::vec::IntoIter;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Normal,
    Subscript,
    Superscript,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RunStyle {
    pub is_italic: bool,
    pub is_bold: bool,
    pub level: Level,
    pub ink: Ink,
}

/// One symbol or word of the formula.
pub type Run = (String, RunStyle);

/// The signs that get a space on each side when they stand between two things.
const OPERATORS: &str = "=+−<>≤≥≠≈×⋅±∓→←⇒↦∈∝∼≡";

type Tokens<'a> = Peekable<IntoIter<&'a str>>;

/// Returns `None` if the formula cannot be written on one line.
pub fn to_runs(source: &str) -> Option<Vec<Run>> {
    let tokens: Vec<_> = tex_commands::tokens(source)
        .into_iter()
        .map(|(_, token)| token)
        .collect();
    let style = RunStyle {
        is_italic: true,
        is_bold: false,
        level: Level::Normal,
        ink: Ink::Plain,
    };
    read_group(&mut tokens.into_iter().peekable(), style)
}

fn skip_spaces(tokens: &mut Tokens) {
    while tokens.next_if(|token| token.trim().is_empty()).is_some() {}
}

/// Reads up to the next closing brace, or to the end.
fn read_group(tokens: &mut Tokens, style: RunStyle) -> Option<Vec<Run>> {
    let mut runs: Vec<Run> = Vec::new();
    loop {
        skip_spaces(tokens);
        if tokens.peek().is_none() || tokens.next_if_eq(&"}").is_some() {
            return Some(runs);
        }
        let mut item = read_item(tokens, style)?;
        let follows_value = runs
            .last()
            .is_some_and(|(text, _)| !text.ends_with(['(', '[', ' ', ',']));
        if let [(text, run_style)] = &mut item[..]
            && run_style.level == Level::Normal
        {
            if follows_value && !text.is_empty() && OPERATORS.contains(text.as_str()) {
                *text = format!(" {text} ");
            } else if text == "," {
                text.push(' ');
            }
        }
        runs.extend(item);
    }
}

/// Reads one symbol, one group, or one command with its arguments.
fn read_item(tokens: &mut Tokens, style: RunStyle) -> Option<Vec<Run>> {
    skip_spaces(tokens);
    let upright = RunStyle {
        is_italic: false,
        ..style
    };
    let sign = |text: &str| vec![(text.to_owned(), upright)];
    let bracketed = |runs: Vec<Run>| [sign("("), runs, sign(")")].concat();
    let as_one_value = |runs: Vec<Run>| {
        let mut main = runs
            .iter()
            .filter(|(_, run_style)| run_style.level == style.level);
        let is_number = runs
            .iter()
            .all(|(text, _)| text.chars().all(|c| c.is_ascii_digit() || c == '.'));
        if is_number || main.nth(1).is_none() {
            runs
        } else {
            bracketed(runs)
        }
    };

    let token = tokens.next()?;
    Some(match token {
        "{" => read_group(tokens, style)?,
        "^" | "_" if style.level != Level::Normal => return None,
        "^" => read_item(
            tokens,
            RunStyle {
                level: Level::Superscript,
                ..style
            },
        )?,
        "_" => read_item(
            tokens,
            RunStyle {
                level: Level::Subscript,
                ..style
            },
        )?,
        r"\frac" | r"\dfrac" | r"\tfrac" => {
            let above = as_one_value(read_item(tokens, style)?);
            let below = as_one_value(read_item(tokens, style)?);
            let fraction = [above, sign("/"), below].concat();
            skip_spaces(tokens);
            let stands_alone = tokens.peek().is_none_or(|next| "=+-<>,.)]}".contains(next));
            if stands_alone {
                fraction
            } else {
                bracketed(fraction)
            }
        }
        r"\sqrt" if tokens.peek() != Some(&"[") => {
            [sign("√"), as_one_value(read_item(tokens, style)?)].concat()
        }
        r"\text" | r"\textrm" | r"\textcolor" => {
            skip_spaces(tokens);
            tokens.next_if_eq(&"{")?;
            let words: String = tokens.by_ref().take_while(|token| *token != "}").collect();
            match Ink::NAMES
                .iter()
                .find(|(name, _)| token == r"\textcolor" && *name == words)
            {
                Some(&(_, ink)) => read_item(tokens, RunStyle { ink, ..style })?,
                None if words.contains(['\\', '{']) => return None,
                None => sign(&words),
            }
        }
        r"\mathrm" | r"\operatorname" => read_item(tokens, upright)?,
        r"\mathbf" => read_item(
            tokens,
            RunStyle {
                is_bold: true,
                ..upright
            },
        )?,
        r"\boldsymbol" => read_item(
            tokens,
            RunStyle {
                is_bold: true,
                ..style
            },
        )?,
        r"\hat" | r"\bar" | r"\vec" | r"\tilde" => {
            let [(letter, run_style)] = read_item(tokens, style)?.try_into().ok()?;
            // These characters put an accent on the letter before them.
            let accent = match token {
                r"\hat" => '\u{302}',
                r"\tilde" => '\u{303}',
                r"\bar" => '\u{304}',
                _ => '\u{20d7}',
            };
            vec![(format!("{letter}{accent}"), run_style)]
        }
        r"\left" | r"\right" | r"\displaystyle" => {
            tokens.next_if(|next| *next == "." && token != r"\displaystyle");
            Vec::new()
        }
        r"\," | r"\:" | r"\;" | r"\ " | "~" | r"\quad" | r"\qquad" => sign(" "),
        r"\!" => Vec::new(),
        r"\ne" | r"\neq" => sign("≠"),
        r"\|" => sign("‖"),
        r"\{" | r"\}" | r"\%" => sign(&token[1..]),
        "-" => sign("−"),
        "'" => sign("′"),
        "&" => return None,
        _ if token.starts_with('\\') => {
            tex_commands::SYMBOLS
                .split_whitespace()
                .find(|name| *name == &token[1..])?;
            let text = Formula::typeset(token, Style::Inline).ok()?.characters;
            match text.chars().count() {
                1 if text.chars().all(char::is_lowercase) => vec![(text, style)],
                1 => sign(&text),
                // The name of a function, such as "log", needs a thin space before its argument.
                _ if text == token[1..] && !matches!(tokens.peek(), Some(&("_" | "^" | "("))) => {
                    sign(&(text + "\u{2009}"))
                }
                _ if text == token[1..] => sign(&text),
                _ => return None,
            }
        }
        _ if token.chars().all(char::is_alphabetic) => vec![(token.into(), style)],
        _ => sign(token),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_keeps_its_meaning_on_one_line_or_is_refused() {
        let written = |source| {
            let run = |(text, style): Run| match style.level {
                Level::Normal => text,
                Level::Subscript => format!("_{text}"),
                Level::Superscript => format!("^{text}"),
            };
            to_runs(source).map(|runs| runs.into_iter().map(run).collect::<String>())
        };
        for (source, expected) in [
            (r"\lambda = \log_2 \rho", "λ = log_2ρ"),
            (r"\frac{a+b}{2c}", "(a + b)/(2c)"),
            (r"\frac12 x - \frac{u_0}{w_0}", "(1/2)x − u_0/w_0"),
            (r"\sqrt{x^2+1} \ne -1", "√(x^2 + 1) ≠ −1"),
        ] {
            assert_eq!(written(source).as_deref(), Some(expected));
        }
        for source in [
            r"\begin{matrix}a\end{matrix}",
            "e^{x^2}",
            r"\sqrt[3]x",
            r"\overline{ab}",
        ] {
            assert_eq!(written(source), None, "{source}");
        }
    }
}
