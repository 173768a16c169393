//! Why a finding has no fix, or only an unsafe one. docs/fixing.md explains each reason.

use std::fmt;
use std::sync::Arc;

use super::syntax::Obstacle;

/// A token's name.
type Name = Arc<str>;

#[derive(Clone, Debug, PartialEq)]
pub enum Withheld {
    Syntax(Obstacle),
    MayDefineToken,
    UnwritableName,
    Redefined(Name),
    EitherRedefined,

    SeveralRoles,
    Tie,
    OtherRole(Name),
    Deprecated(Name),
    NeedsEscapes,
    PartialTheme,
    OnRoot,
    ForTheme { theme: String, token: Name },
    OtherDirection,
    NoDirection,
    NeedsColorMix,
    SuccessorDiffers,
}

impl fmt::Display for Withheld {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(obstacle) => f.write_str(obstacle.reason()),
            Self::MayDefineToken => f.write_str("this may be the definition of a token"),
            Self::UnwritableName => {
                f.write_str("the preprocessor cannot write this variable's name")
            }
            Self::Redefined(token) => write!(f, "{token} is given another value here"),
            Self::EitherRedefined => {
                f.write_str("this stylesheet gives one of the two its own value")
            }
            Self::SeveralRoles => f.write_str("this value is used in more than one role"),
            Self::Tie => f.write_str("several tokens have this value and differ in another theme"),
            Self::OtherRole(token) => write!(f, "{token} is meant for another role"),
            Self::Deprecated(token) => write!(f, "{token} is deprecated"),
            Self::NeedsEscapes => f.write_str(
                "the name needs CSS escapes, which the tool that defines it may not write",
            ),
            Self::PartialTheme => f.write_str("a file of the theme could not be read"),
            Self::OnRoot => f.write_str("the theme may not be in scope on the root element"),
            Self::ForTheme { theme, token } => {
                write!(f, "this is for the {theme} theme, where {token} has another value")
            }
            Self::OtherDirection => f.write_str("the token's gradient has another direction"),
            Self::NoDirection => {
                f.write_str("the token gives the gradient's stops but no direction")
            }
            Self::NeedsColorMix => f.write_str("color-mix() needs a recent browser"),
            Self::SuccessorDiffers => f.write_str("the successor has another value"),
        }
    }
}
