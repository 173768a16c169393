//! The features of a token at a place, and what each adds to its score.
//!
//! `benches/fit.js` writes the numbers, and keeps their signs; see docs/choosing-tokens.md. To add a
//! feature, give it a row with the weight 0.00 or -0.00, set it in `evidence.rs`, and fit again.

use super::features::features;

features! {
    // Every token, against keeping the literal, which scores 0.
    Token                 1.59  "it has this value"
    // What its source states outranks the rest, so these three are set and not fitted.
    Stated               12.00  "its scope suits the property"
    StatedRelated         7.00  "its scope is close to the property's"
    StatedOther          -9.00  "its scope is for another property"
    // So is this one: a change that people will see takes a reason besides an equal value.
    VariesUnsupported    -1.50  "it changes, and only its value speaks for it"
    // What it is for, by its name.
    RoleSuits             0.21  "its role suits the property"
    RoleRelated           0.00  "its role is close to the property's"
    RoleBorrowed         -0.69  "it is a background, and this is a border"
    RoleWrong            -1.22  "it has another role"
    RoleInverted          0.00  "the component is dark or inverse, which swaps roles"
    RoleOfLabel           0.34  "it is named for the `color` property"
    LabelMiscast         -0.22  "it is named for the `color` property, and this is another"
    FillsIcon            -0.71  "it is a background or a border, and this is an icon"
    BorderOfFill          0.04  "the border has the colour of the rule's background"
    // The words of its name, and those of the selector.
    ComponentNamed        1.59  "its name matches the selector"
    ComponentMentioned    0.11  "the selector mentions its component"
    ComponentInFile       1.33  "the file is named for its component"
    ComponentPartly      -1.37  "it is for a part that the selector does not mention"
    ComponentForeign     -1.38  "it belongs to another component"
    ComponentsForeign    -1.25  "it belongs to a part of another component"
    ComponentsMany       -1.65  "that part has a long name"
    ComponentKnown       -0.42  "that component is a well-known one"
    MeaningMatches        1.22  "its meaning matches the selector"
    MeaningsMatch         0.81  "several of its words match the selector"
    MeaningUnmatched     -0.53  "it has a meaning that the selector lacks"
    MeaningsUnmatched    -1.15  "it has several such meanings"
    WordUnknown          -0.00  "that meaning may name a component"
    Primary               0.64  "that meaning is `primary`, which is the usual one"
    StatusUnmatched      -0.88  "it is a grey for a status that the selector lacks"
    StatusConflicts      -0.00  "the selector has another status"
    StateMatches          1.14  "its state matches the selector"
    StateUnmatched       -1.27  "it is for a state that the selector lacks"
    StateOfGrey          -0.18  "it is a grey for such a state"
    StateNearby           0.36  "the selector has another state"
    General               0.02  "it is a general token"
    Ordinary              0.00  "it is the usual token of this role"
    Numbered             -0.81  "it is a step of a scale"
    NamedByLook          -0.72  "it is named by its look"
    LookMatches           3.29  "the selector names that look"
    Channels             -3.56  "it holds only a colour's numbers"
    Alias                 0.00  "it is an alias of another token"
    // The rule's other colours.
    SurfaceIsBackground   0.00  "it is made for the rule's background"
    SurfaceInSelector     0.27  "it is made for what the selector names"
    SurfaceUnmatched     -1.13  "it is made to lie on something else"
    MadeForFill           0.00  "it is made to lie on a fill, as this does"
    WordOfNeighbour       1.34  "it goes with the rule's other colours"
    Unreadable           -2.34  "it would vanish on the rule's background in another theme"
    // Whether the place should follow the theme at all.
    Hue                   0.02  "it is no grey, so it is hardly equal by chance"
    SteadyHue             1.19  "it is no grey, and never changes"
    Varies                1.66  "it changes with the theme"
    VariesNeutral        -0.01  "it changes, and a grey may be equal by chance"
    VariesCommonplace    -0.55  "it changes, and people write this colour from memory"
    VariesBlackOrWhite   -0.09  "it changes, and black and white are often meant"
    VariesForeign        -0.32  "it changes, and is a grey of another component or state"
    VariesMiscast        -0.01  "it changes, and is a grey of another role"
    FollowsPage           0.36  "it turns with the page, as this place must"
    AgainstPage          -0.10  "it turns with the page, and this place stands out from the page"
    AgainstPagePlain     -0.00  "it turns, and this is white or black that stands out"
    OnFill               -1.45  "it turns, and the text lies on a fill"
    Shadow               -0.06  "it changes, and this is a shadow"
    Veil                 -0.00  "it changes, and this is a veil of black or white"
    Artwork              -1.47  "it changes, and this is a gradient, a video, a knob or the like"
    // Where the project's authors chose it, and names alone would not have.
    ChosenOnce            0.81  "the project chose it for this role"
    Chosen                1.11  "it did so more than once"
    ChosenForOthers      -0.00  "the project chose it only for other roles"
    // For each token but the best.
    RivalUsed             0.00  "the project uses it in this role"
    RivalUsual            0.10  "it does so often"
    RivalDominant         0.47  "it does so in a third of such places or more"
    RivalInFile           0.00  "it does so in this file"
    RivalInComponent      1.76  "it does so in this component"
    // For the best token, if it changes with the theme.
    DoubtLeftOver        -0.00  "the project uses tokens widely, and left this literal"
    DoubtOnFill          -0.73  "it turns, and the text lies on another rule's fill"
    DoubtPlainLeftOver   -0.09  "the project uses tokens widely, and left this black or white"
    DoubtHabitual        -0.07  "the project keeps this colour more often than it themes it"
    DoubtOtherRoles      -0.00  "the project uses it only in other roles"
}

/// The probability of a look from which it is a safe fix.
pub const THRESHOLD: f32 = 0.72;
/// The probability of the literal from which it is no error.
pub const KEEP_FROM: f32 = 0.50;

// Suggestions are ordered by the first of these times the score from names, plus each of the others
// times ln(1 + uses).
pub const BY_NAMES: f32 = 0.99;
pub const USES_IN_ROLE: f32 = 0.74;
pub const USES_IN_FILE: f32 = 0.44;
pub const USES_IN_COMPONENT: f32 = 2.01;
pub const USES_OTHERWISE: f32 = 0.51;
