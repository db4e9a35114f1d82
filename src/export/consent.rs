//! The things that an export does only if the user agrees.
//!
//! An export that needs such an agreement stops with a [`Question`], before it writes anything. The
//! command line prints that as an error. The window asks it, and then starts the export again with
//! the user's [`Consent`].

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Risk {
    /// Files would be replaced that the user did not name, and that no export wrote.
    ReplacingUsersFiles,
    /// A zip would get files that a lesson from another zip names outside that zip. The lesson's
    /// author chose those names, and the files may be private.
    PackingOutsideFiles,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub risk: Risk,
    pub files: BTreeSet<PathBuf>,
}

impl fmt::Display for Question {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (problem, way_out) = match self.risk {
            Risk::ReplacingUsersFiles => (
                "these files would be lost, and they are not as an earlier export wrote them",
                "Move them, or choose another folder for the output.",
            ),
            Risk::PackingOutsideFiles => (
                "the lesson uses these files from outside its zip, and they may be private",
                "If you want to pass them on, add --include-outside-files.",
            ),
        };
        writeln!(formatter, "{problem}:")?;
        for file in &self.files {
            writeln!(formatter, "  {}", file.display())?;
        }
        formatter.write_str(way_out)
    }
}

impl std::error::Error for Question {}

/// What the user has agreed to.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Consent {
    #[default]
    Nothing,
    /// The user has answered yes to a question that listed these files.
    Listed(BTreeSet<PathBuf>),
    /// The user has agreed in advance to [`Risk::PackingOutsideFiles`], whichever they are.
    AnyOutsideFiles,
}

impl Consent {
    /// Fails unless the user has agreed to this risk for all the `files`.
    pub(super) fn require(&self, risk: Risk, files: BTreeSet<PathBuf>) -> Result<(), Question> {
        let is_given = match self {
            Self::Nothing => false,
            Self::Listed(listed) => files.is_subset(listed),
            Self::AnyOutsideFiles => risk == Risk::PackingOutsideFiles,
        };
        if is_given || files.is_empty() {
            Ok(())
        } else {
            Err(Question { risk, files })
        }
    }
}
