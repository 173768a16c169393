//! The reasons why `var()` may not replace a colour.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Variable,
    MixinArgument,
    FunctionArgument,
    Computed,
    LookedUp,
    Descriptor,
    Exported,
    UnknownProperty,
    VendorValue,
    Hack,
    Invalid,
    GuardedByFallback,
    UnquotedAttribute,
    VariablesUnknown,
    NotCss,
    NoVariables,
    OtherDocument,
    RivalClass,
    TemplateCode,
    Translated,
}

impl Obstacle {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Variable => "the preprocessor may compute with this variable",
            Self::MixinArgument => "the mixin may compute with this argument",
            Self::FunctionArgument => "the function needs the colour at build time",
            Self::Computed => "the preprocessor computes with this value",
            Self::LookedUp => "other code reads this declaration's value at build time",
            Self::Descriptor => "var() does not work in this at-rule",
            Self::Exported => "this value is exported to JavaScript",
            Self::UnknownProperty => "this property is not known to take a colour",
            Self::VendorValue => {
                "some browsers drop this vendor value, and var() would make them accept it"
            }
            Self::Hack => "this is a hack for browsers that have no var()",
            Self::Invalid => {
                "browsers may drop this declaration, and var() would make them accept it"
            }
            Self::GuardedByFallback => {
                "older browsers drop this declaration for the one before it; with var() they would not"
            }
            Self::VariablesUnknown => {
                "a bug kept huelint from reading the project's variables; please report it"
            }
            Self::NotCss => "nothing shows that this string becomes CSS",
            Self::NoVariables => {
                "this is rendered without var(), as native apps, mail and images are"
            }
            Self::OtherDocument => {
                "this may be shown in an iframe, a popup or a saved image, without the theme"
            }
            Self::RivalClass => {
                "another class sets the same property, and their names decide which wins"
            }
            Self::TemplateCode => "the template's code writes a part of this declaration",
            Self::Translated => "this text is the key of its translations",
            Self::UnquotedAttribute => "the attribute has no quotes",
        }
    }
}
