//! Why a finding has no fix, or only an unsafe one. docs/withheld.md explains each reason.

use std::fmt;
use std::sync::Arc;

use super::graph::Ground;
use super::syntax::Obstacle;

/// A token's name.
type Name = Arc<str>;

#[derive(Clone, Debug, PartialEq)]
pub enum Withheld {
    Syntax(Obstacle),
    MayDefineToken,
    UnwritableName,
    UnwritableChannels,
    Redefined(Name),
    Cycle(Name),
    HashedStyle,
    EitherRedefined,

    SeveralRoles,
    Tie,
    OtherRole(Name),
    OtherComponent(Name),
    OnlyEqual(Name),
    Habitual(u32),
    Deprecated(Name),
    NeedsEscapes,
    Namesakes(Name),
    PartialTheme,
    Conditional {
        token: Name,
        condition: Arc<str>,
    },
    MissingInTheme {
        token: Name,
        theme: String,
    },
    OutOfReach {
        token: Name,
        host: Arc<str>,
    },
    NotInherited(Name),
    UnknownChannels(Name),
    OnRoot,
    UnknownSelector,
    ForTheme {
        theme: String,
        token: Name,
    },
    ForPrint(Name),
    Meant,
    Picture,
    Mail,
    Mask,
    /// The entry of the load graph that lacks the theme, and why.
    Unreached {
        entry: String,
        ground: Ground,
    },
    /// The page loads a part of the theme that lacks the token.
    NotOnPage {
        token: Name,
        page: String,
    },
    RedefinedIn {
        token: Name,
        file: String,
    },
    StyleQuery,
    Drawing,
    Series,
    ClassOpacity,
    NotEmitted(Name),
    SelectedClass,
    OtherDarkSwitch,
    OtherInterpolation(Name),
    Unreadable {
        theme: String,
    },
    StaysBroken {
        theme: String,
        token: Name,
    },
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
                f.write_str("the language cannot write this variable's name here")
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
            Self::Namesakes(token) => write!(f, "two tokens have the name {token}"),
            Self::PartialTheme => f.write_str("a file of the theme could not be read"),
            Self::UnwritableChannels => f.write_str(
                "the preprocessor cannot pass a variable's channels to a colour function",
            ),
            Self::Conditional { token, condition } => {
                write!(f, "the value of {token} depends on `{condition}`")
            }
            Self::MissingInTheme { token, theme } => {
                write!(f, "{token} is not defined in the {theme} theme")
            }
            Self::OutOfReach { token, host } => write!(f, "{token} is defined only inside {host}"),
            Self::NotInherited(token) => write!(f, "{token} is registered as not inherited"),
            Self::UnknownChannels(token) => {
                write!(f, "nothing shows which colour function {token} is for")
            }
            Self::OnRoot => f.write_str("the theme may not be in scope on the root element"),
            Self::UnknownSelector => f.write_str("a selector around this could not be read"),
            Self::ForTheme { theme, token } => {
                write!(f, "this is for the {theme} theme alone, and {token} changes with the theme")
            }
            Self::Cycle(token) => {
                write!(f, "{token} is defined by this property somewhere, which would make a cycle")
            }
            Self::HashedStyle => {
                f.write_str("the page's security policy allows this style by its hash")
            }
            Self::OtherComponent(token) => {
                write!(f, "{token} belongs to another component or state")
            }
            Self::OnlyEqual(token) => {
                write!(f, "{token} changes with the theme, and only its value speaks for it")
            }
            Self::Habitual(repeats) => write!(
                f,
                "the project writes this literal in {repeats} such places and tokens elsewhere, so it may be meant"
            ),
            Self::ForPrint(token) => {
                write!(f, "this is for print, and {token} changes with the theme")
            }
            Self::Picture => {
                f.write_str("the ground of a picture, a knob or a flash is often meant to stay")
            }
            Self::Meant => f.write_str("a comment says that the literal is meant"),
            Self::Mail => f.write_str("this looks like mail, where var() does not work"),
            Self::Mask => f.write_str("in a mask the colour is an opacity"),
            Self::Unreached { entry, ground } => write!(f, "{entry} {}", ground.describe()),
            Self::NotOnPage { token, page } => {
                write!(f, "{page} does not load the file that defines {token}")
            }
            Self::RedefinedIn { token, file } => {
                write!(f, "{file} gives {token} another value for these elements")
            }
            Self::Series => f.write_str("this is one entry of a numbered palette"),
            Self::Drawing => f.write_str("this is part of a logo or a drawing in several colours"),
            Self::ClassOpacity => {
                f.write_str("Tailwind 3 cannot apply an opacity to this variable")
            }
            Self::NotEmitted(token) => {
                write!(f, "Tailwind may not put {token} on the page for this use")
            }
            Self::SelectedClass => {
                f.write_str("one of the project's selectors or scripts names this class")
            }
            Self::OtherDarkSwitch => {
                f.write_str("`dark:` and the dark theme may not be switched on together")
            }
            Self::StyleQuery => f.write_str("a style query compares this property's text"),
            Self::OtherInterpolation(token) => {
                write!(f, "the notation of {token} would change how the colours blend")
            }
            Self::Unreadable { theme } => {
                write!(f, "the text could become unreadable on its background in the {theme} theme")
            }
            Self::StaysBroken { theme, token } => {
                write!(f, "the colour is wrong in the {theme} theme, and so is {token}")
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
