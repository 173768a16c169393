//! The features of a token at a place, and what each adds to its score.
//!
//! `benches/fit.js` writes the numbers, and keeps their signs; see docs/choosing-tokens.md. To add a
//! feature, give it a row with the weight 0.00 or -0.00, set it in `evidence.rs`, and fit again.

use super::features::features;

features! {
    // Every token, against keeping the literal, which scores 0.
    Token                 1.44  "it has this value"
    // What its source states outranks the rest, so these three are set and not fitted.
    Stated               12.00  "its scope suits the property"
    StatedRelated         7.00  "its scope is close to the property's"
    StatedOther          -9.00  "its scope is for another property"
    // So is this one: a change that people will see takes a reason besides an equal value.
    VariesUnsupported    -1.50  "it changes, and only its value speaks for it"
    // This one only rules a token out, in `Weighed::suits`. A weight would make its rivals safe.
    PlainUnsupported      0.00  "it is black or white, and only its value speaks for it"
    // What it is for, by its name.
    RoleSuits             0.04  "its role suits the property"
    RoleRelated           0.00  "its role is close to the property's"
    RoleBorrowed         -0.63  "it is a background, and this is a border"
    RoleWrong            -1.44  "it has another role"
    LineAsFill            0.09  "it is a border, and dividers are often drawn as backgrounds"
    RoleOfLabel           0.14  "it is named for the `color` property"
    LabelMiscast         -0.04  "it is named for the `color` property, and this is another"
    FillsIcon            -0.70  "it is a background or a border, and this is an icon"
    // The words of its name, and those of the selector.
    ComponentNamed        0.03  "its name matches the selector"
    ComponentMentioned    0.51  "the selector mentions its component"
    ComponentInFile       1.34  "the file is named for its component"
    ComponentPartly      -0.94  "it is for a part that the selector does not mention"
    ComponentForeign     -1.52  "it belongs to another component"
    ComponentsForeign    -1.38  "it belongs to a part of another component"
    ComponentsMany       -0.82  "that part has a long name"
    ComponentKnown       -0.42  "that component is a well-known one"
    ForCode              -1.39  "it is for code or a chart, and this is neither"
    MeaningMatches        0.65  "its meaning matches the selector"
    MeaningsMatch         1.24  "several of its words match the selector"
    MeaningUnmatched     -0.59  "it has a meaning that the selector lacks"
    MeaningsUnmatched    -1.01  "it has several such meanings"
    Primary               0.91  "that meaning is `primary`, which is the usual one"
    StatusUnmatched      -1.47  "it is a grey for a status that the selector lacks"
    StateMatches          0.54  "its state matches the selector"
    StateUnmatched       -1.26  "it is for a state that the selector lacks"
    StateOfGrey          -0.58  "it is a grey for such a state"
    StateNearby           0.87  "the selector has another state"
    Numbered             -0.68  "it is a step of a scale"
    NamedByLook          -0.77  "it is named by its look"
    LookMatches           3.25  "the selector names that look"
    Channels             -3.50  "it holds only a colour's numbers"
    Alias                -0.32  "it is only another name for a token"
    // The other tokens with this value.
    RivalHasState        -1.54  "another token is made for this state"
    RivalIsNamed         -1.68  "another token is made for this component"
    RivalIsGeneral       -0.03  "it is for something else, and a general token suits the property"
    RivalHasRole         -0.23  "it has no role, and another token suits the property"
    RivalIsPlainer       -0.42  "another token for this role has fewer stray words"
    RivalMeansIt         -1.00  "another token has the selector's meaning"
    // The rule's other colours. The first is set, since too few projects show it.
    SurfaceIsBackground   2.00  "it is made for the rule's background"
    SurfaceInSelector     0.28  "it is made for what the selector names"
    SurfaceUnmatched     -0.67  "it is made to lie on something else"
    WordOfNeighbour       1.53  "it goes with the rule's other colours"
    Unreadable           -1.57  "it would vanish on the rule's background in another theme"
    // Whether the place should follow the theme at all.
    SteadyHue             1.24  "it never changes, and is no grey or has only one theme"
    Varies                1.73  "it changes with the theme"
    VariesCommonplace    -0.39  "it changes, and people write this colour from memory"
    VariesBlackOrWhite   -0.25  "it changes, and black and white are often meant"
    VariesForeign        -0.02  "it changes, and is a grey of another component or state"
    FollowsPage           0.42  "it turns with the page, as this place must"
    AgainstPage          -0.36  "it turns with the page, and this place stands out from the page"
    OnFill               -1.42  "it turns, and the text lies on a fill"
    Shadow               -0.09  "it changes, and this is a shadow"
    Artwork              -0.34  "it changes, and this is a gradient, a video, a knob or the like"
    // Where the project's authors chose it, and names alone would not have.
    ChosenOnce            0.76  "the project chose it for this role"
    Chosen                0.92  "it did so more than once"
    // For each token but the best.
    RivalUsual            0.10  "the project often uses it in this role"
    RivalDominant         0.22  "it does so in a third of such places or more"
    RivalInComponent      1.06  "it does so in this component"
    RivalInFile           0.00  "it does so in this file"
    // For the best token, if it changes with the theme.
    DoubtOnFill          -0.19  "it turns, and the text lies on another rule's fill"
    DoubtPlainLeftOver   -0.06  "the project uses tokens widely, and left this black or white"
    DoubtHabitual        -0.54  "the project keeps this colour more often than it themes it"
    DoubtOtherRoles      -0.00  "the project uses it only in other roles"
}

/// The probability of a look, against the other looks and the literal, from which it is a safe fix.
pub const THRESHOLD: f32 = 0.76;
/// There the literal counts this much. Authors leave many by oversight, but pick a token on purpose.
pub const SHARE_OF_KEEP: f32 = 0.70;
/// A token suits a place from this score. Where none does, the literal is no error.
pub const SUITS_FROM: f32 = 0.65;

// Suggestions are ordered by the first of these times the score from names, plus each of the others
// times ln(1 + uses).
pub const BY_NAMES: f32 = 0.88;
pub const USES_IN_ROLE: f32 = 0.68;
pub const USES_IN_FILE: f32 = 0.35;
pub const USES_IN_COMPONENT: f32 = 1.12;
pub const USES_OTHERWISE: f32 = 0.27;

// For tokens of different values, these are set by hand. Uses in other roles do not count there:
// they would put the most used token first everywhere.
pub const ACROSS_BY_NAMES: f32 = 0.5;
/// In this role, in this file and in this component.
pub const ACROSS_USES: [f32; 3] = [0.75, 0.45, 1.0];
/// What a distance of 1 takes from a token's rank.
pub const COST_OF_DISTANCE: f32 = 0.15;
