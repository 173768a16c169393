use super::*;
use crate::judging::verify::blame::Side;
use crate::model::theme;

const THEME: &str = ":root { --text: #111111; --muted: #666666; --chosen: #333333 }
    .dark { --text: #eeeeee; --muted: #8c8c8c; --chosen: #444444 }";

/// From an element such as `div.note`, and the winner such as `.note { #ffe066 }`.
fn holder(element: &str, depth: usize, property: &'static str, winner: &str) -> Holder {
    let (tag, class) = element.split_once('.').unwrap_or((element, ""));
    let winner = winner.split_once('{').map(|(selector, value)| {
        Rc::new(Declaration::of(selector.trim(), property, value.trim_matches([' ', '}'])))
    });
    Holder {
        tag: tag.into(),
        class: class.replace('.', " "),
        depth,
        property,
        winner,
        original: None,
    }
}

/// `colors` is the text and its fill in the light theme, and then in the dark one.
fn flaw(text: [&str; 2], fill: [&str; 2], colors: [&str; 4]) -> (Pair, Rc<Traced>) {
    let [a, b, c, d] = colors.map(|digits| Color::from_hex(digits).unwrap());
    let [reference, themed] =
        [(a, b), (c, d)].map(|(front, back)| Seen { front, back, fill: None });
    let pair = Pair {
        element: 0,
        text: Some(0),
        rect: Default::default(),
        reference,
        themed,
        fault: None,
    };
    let own = holder(text[0], if text[0] == fill[0] { 2 } else { 3 }, "color", text[1]);
    let text = TracedText {
        source: own.winner.clone(),
        original: None,
        only_inherits: own.winner.is_none(),
        holder: own,
        stand_in: None,
        opacity: 1.0,
    };
    let fill = holder(fill[0], 2, "background-color", fill[1]);
    (pair, Rc::new(Traced { side: Side::Text, text: Some(text), fill: Some(fill) }))
}

/// The CSS after each of two passes that see the same.
fn mended(flaws: Vec<(Pair, Rc<Traced>)>) -> [String; 2] {
    let theme = theme::from_text(THEME, "theme.css", &Default::default()).unwrap();
    let derived = ["--text", "--muted"].map(|name| theme.id(name).unwrap()).into_iter().collect();
    let saved = Some([".kept".to_owned()].into_iter().collect());
    let scope = Scope { theme: &theme, mode: 1, selector: ".dark", derived, saved };
    let texts = flaws.iter().map(|(pair, _)| [pair.reference, pair.themed]).collect();
    let observed = Observed { flaws, texts };
    let first = Mends::default().improve(&scope, &observed);
    [first.to_try(&theme), first.improve(&scope, &observed).to_try(&theme)]
}

const NOTE: [&str; 2] = ["div.note.w-1/2", ".note { #ffe066 }"];
const ON_YELLOW: [&str; 4] = ["111", "ffe066", "eee", "ffe066"];

#[test]
fn text_on_a_fill_that_stayed_keeps_its_colour_there() {
    for (text, expected) in [
        (["a", "a:where(.dark, .dark *) { #eee }"], "a:where(.note *) { color: #111111; }"),
        (["b.btn.big", ".btn { var(--text) }"], ".btn:where(.note b.btn.big) { color: #111111; }"),
        ([NOTE[0], ""], ":where(.note) { color: #111111; }"),
        (["i", "i:after { #eee }"], "i:where(.note *):after { color: #111111; }"),
        (["p", "{ #eee }"], "p[style*=\"#eee\"]:where(.note *) { color: #111111 !important; }"),
    ] {
        assert_eq!(mended(vec![flaw(text, NOTE, ON_YELLOW)])[0].trim(), expected);
    }
}

#[test]
fn a_rule_that_changed_nothing_is_taken_back() {
    let [first, second] = mended(vec![flaw(["a", "a { #eee }"], NOTE, ON_YELLOW)]);
    assert!(!first.is_empty() && second.is_empty(), "{second}");
}

#[test]
fn a_derived_token_is_lightened_if_that_helps_everywhere() {
    let muted = |colors| flaw(["p", "p { var(--muted) }"], NOTE, colors);
    let on_panel = ["666", "fff", "8c8c8c", "333"];
    assert_eq!(mended(vec![muted(on_panel)])[0], ":root { --muted: #9b9b9b !important; }\n");
    let also_on_yellow = vec![muted(on_panel), muted(["666", "ffe066", "8c8c8c", "ffe066"])];
    assert!(!mended(also_on_yellow)[0].contains("--muted"));
}

#[test]
fn what_a_person_chose_for_the_dark_theme_is_left() {
    for winner in
        ["p { var(--chosen) }", ".dark p { #eee }", ":where(.dark, .dark *).kept { #eee }"]
    {
        assert_eq!(mended(vec![flaw(["p", winner], NOTE, ON_YELLOW)])[0], "", "{winner}");
    }
}

#[test]
fn a_light_patch_is_darkened_before_its_text_is_touched() {
    let card = ["div.card.wide", ".card { #fff }"];
    let (mut pair, traced) = flaw(card, card, ["fff", "fff", "fff", "111"]);
    (pair.text, pair.fault) = (None, Some(Fault::LightPatch));
    let fill = Some(holder(card[0], 2, "background-color", card[1]));
    let patch = (pair, Rc::new(Traced { side: traced.side, text: None, fill }));
    let text = flaw([card[0], ""], card, ["111", "fff", "eee", "fff"]);
    let dark = shades::surface(Color::WHITE);
    assert_eq!(
        mended(vec![text, patch])[0],
        format!(".card:where(.wide) {{ background-color: {dark}; }}\n")
    );
}
