//! The TeX commands that a formula may use, and the check that it uses no others.
//!
//! A Beamer export hands the formula to LaTeX, which can read and write files. A formula from a
//! colleague's lesson must not be able to do that. So only these commands are accepted, on screen
//! too. LaTeX knows all of them once the packages `amsmath`, `amssymb` and `xcolor` are loaded.

use crate::content::canvas::palette::Ink;

/// The most bytes in one formula.
const MAX_BYTES: usize = 2000;
/// The most groups and environments that may lie inside each other.
const MAX_NESTING: usize = 12;

/// Commands that stand alone, and print a symbol or a word.
pub const SYMBOLS: &str =
    "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa
    lambda mu nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma
    Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
    times div cdot pm mp ast star circ bullet oplus ominus otimes odot cap cup wedge vee land lor
    lnot neg setminus le leq ge geq ne neq ll gg approx sim simeq cong equiv propto in notin ni
    subset supset subseteq supseteq perp parallel mid lesssim gtrsim prec succ
    to gets mapsto rightarrow leftarrow leftrightarrow Rightarrow Leftarrow Leftrightarrow
    longrightarrow longleftarrow Longrightarrow longmapsto uparrow downarrow implies iff
    infty partial nabla forall exists emptyset varnothing angle triangle square prime ell hbar top
    bot dagger ldots cdots vdots ddots dots colon backslash therefore because
    lfloor rfloor lceil rceil langle rangle lvert rvert lVert rVert vert Vert lbrace rbrace
    sum prod int iint iiint oint bigcup bigcap
    sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh exp log ln lg min max inf sup lim
    det dim deg gcd arg Pr bmod quad qquad";

/// Commands that act on what follows them.
const OPERATIONS: &str = "frac dfrac tfrac cfrac binom sqrt text textbf textit texttt textrm textsf
    mathrm mathbf mathit mathsf mathtt mathcal mathbb mathfrak boldsymbol operatorname
    hat widehat tilde widetilde bar vec dot ddot check overline underline overrightarrow overbrace
    underbrace overset underset stackrel substack xrightarrow xleftarrow boxed phantom pmod mod not
    left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr limits nolimits
    displaystyle textstyle scriptstyle textcolor color begin end hline";

/// The characters that may follow a backslash, as in `\,` and `\{`.
const ESCAPED_CHARACTERS: &str = "\\{}|,:;! %#&_$";

const ENVIRONMENTS: [&str; 10] = [
    "aligned", "gathered", "cases", "array", "matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix",
    "Vmatrix",
];

/// Something wrong in a formula.
#[derive(Debug, PartialEq)]
pub struct Mistake {
    /// The index of the byte at which it was found.
    pub offset: usize,
    pub message: String,
}

/// Splits TeX into tokens, each with the index of its first byte. A token is one character, or a
/// command with its backslash.
pub fn tokens(source: &str) -> Vec<(usize, &str)> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = source[start..].chars().next() {
        let mut length = first.len_utf8();
        if first == '\\' {
            let rest = &source[start + 1..];
            let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
            length += letters.max(rest.chars().next().map_or(0, char::len_utf8));
        }
        tokens.push((start, &source[start..start + length]));
        start += length;
    }
    tokens
}

/// Fails if the formula is too large, or has anything that LaTeX might do more than typeset.
pub fn check(source: &str) -> Result<(), Mistake> {
    if source.len() > MAX_BYTES {
        let message = format!("a formula can have at most {MAX_BYTES} bytes; split it");
        return Err(Mistake { offset: 0, message });
    }

    let mut depth: usize = 0;
    for (offset, token) in tokens(source) {
        match token {
            "{" | r"\begin" | r"\left" => depth += 1,
            "}" | r"\end" | r"\right" => depth = depth.saturating_sub(1),
            _ => {}
        }
        let problem = if depth > MAX_NESTING {
            Some(format!(
                "at most {MAX_NESTING} groups can lie inside each other"
            ))
        } else {
            problem_with(token, &source[offset + token.len()..])
        };
        if let Some(message) = problem {
            return Err(Mistake { offset, message });
        }
    }
    Ok(())
}

/// Returns what is wrong with a token, if anything. `rest` is the text after it.
fn problem_with(token: &str, rest: &str) -> Option<String> {
    let argument = || {
        rest.trim_start()
            .strip_prefix('{')?
            .split_once('}')
            .map(|(inside, _)| inside)
    };
    let is_control = |c: char| c.is_control() && c != '\n';
    match token {
        "%" | "#" | "$" => Some(format!("write \\{token} for this sign")),
        // TeX reads `^^5c` as a backslash, which would get a command past this check.
        "^" if rest.starts_with('^') => Some("^ needs something after it".into()),
        _ if token.contains(is_control) => Some(
            "this is a tab or a control character; in a TOML file, put TeX in 'single quotes'"
                .into(),
        ),
        r"\begin" | r"\end" => argument()
            .is_none_or(|name| !ENVIRONMENTS.contains(&name))
            .then(|| format!("the environment must be one of {}", ENVIRONMENTS.join(", "))),
        r"\color" | r"\textcolor" => {
            let names = Ink::NAMES.map(|(name, _)| name);
            argument()
                .is_none_or(|name| !names.contains(&name))
                .then(|| format!("the colour must be one of {}", names.join(", ")))
        }
        _ => {
            let name = token.strip_prefix('\\')?;
            let mut known = SYMBOLS
                .split_whitespace()
                .chain(OPERATIONS.split_whitespace());
            let is_escape = name.len() == 1 && ESCAPED_CHARACTERS.contains(name);
            (!is_escape && !known.any(|known| known == name))
                .then(|| format!("{token} is not a command that Texelscope can typeset"))
        }
    }
}
