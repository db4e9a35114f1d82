//! `--set` and `--compare`.

use crate::figure::pane::Name;
use crate::figure::schema::{Key, Kind, Layout};
use crate::figure::{Figure, MOST_PANES, UsageError, lookup};
use anyhow::{Result, bail};
use std::path::Path;

/// One `--set` or `--compare`.
pub enum Change<'a> {
    All(&'a str, &'a str),
    Pane(usize, &'a str, &'a str),
    Compare(&'a str, Vec<&'a str>),
}

impl<'a> Change<'a> {
    pub fn set(typed: &'a str) -> Result<Self> {
        let Some((name, value)) = typed.split_once('=') else {
            bail!(UsageError(format!("--set takes KEY=VALUE, such as filter=nearest, not {typed:?}")));
        };
        let Some((number, name)) = name.split_once(':') else { return Ok(Self::All(name, value)) };
        match number.trim().parse() {
            Ok(number @ 1..=MOST_PANES) => Ok(Self::Pane(number, name, value)),
            _ => bail!(UsageError(format!("panes are numbered from 1 to {MOST_PANES}, not {number:?}"))),
        }
    }

    pub fn value_for_all(&self, key: &str) -> Option<&'a str> {
        match self {
            Self::All(name, value) if lookup::normalize(name) == key => Some(value),
            _ => None,
        }
    }

    pub fn compare(typed: &'a str) -> Result<Self> {
        let Some((name, values)) = typed.split_once('=') else {
            bail!(UsageError(format!(
                "--compare takes KEY=A,B,..., such as filter=nearest,trilinear, not {typed:?}"
            )));
        };
        let has_commas = Name::find(name)?.kind() == Kind::Vector || values.contains(';');
        let values: Vec<_> = values.split(if has_commas { ';' } else { ',' }).collect();
        if values.len() > MOST_PANES {
            bail!(UsageError(format!("--compare takes up to {MOST_PANES} values, not {}", values.len())));
        }
        Ok(Self::Compare(name, values))
    }
}

/// In order.
pub fn apply(figure: &mut Figure, changes: &[Change]) -> Result<()> {
    make_panes(figure, changes)?;

    let here = Path::new(".");
    for change in changes {
        let mut panes = figure.panes.iter_mut();
        match change {
            Change::All(name, value) => panes.try_for_each(|pane| pane.assign(name, value, here))?,
            Change::Pane(number, name, value) => figure.panes[number - 1].assign(name, value, here)?,
            Change::Compare(name, values) => {
                panes.zip(values).try_for_each(|(pane, value)| pane.assign(name, value, here))?
            }
        }
    }
    Ok(())
}

/// `--compare` makes its panes from the first. Without it, `--set N:` may add the next pane.
fn make_panes(figure: &mut Figure, changes: &[Change]) -> Result<()> {
    let mut counts = changes.iter().filter_map(|change| match change {
        Change::Compare(_, values) => Some(values.len()),
        _ => None,
    });
    let compared = counts.next();
    if let Some(count) = compared {
        if counts.any(|other| other != count) {
            bail!(UsageError("each --compare needs the same number of values".into()));
        }
        if figure.panes.len() > 1 {
            figure.panes[0].reset(Key::Label);
        }
        figure.set_pane_count(1);
        figure.set_pane_count(count);
        // Narrower strips than these would each show too little of the view.
        if count > 4 {
            figure.layout = Layout::Grid;
        }
    }
    let mut numbers: Vec<_> = changes
        .iter()
        .filter_map(|change| if let Change::Pane(number, ..) = change { Some(*number) } else { None })
        .collect();
    numbers.sort_unstable();
    for number in numbers {
        let count = figure.panes.len();
        if number > count + usize::from(compared.is_none()) {
            bail!(UsageError(format!(
                "there is no pane {number}: the last is {count}; --compare makes more"
            )));
        }
        figure.set_pane_count(count.max(number));
    }
    Ok(())
}
