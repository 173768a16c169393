//! Which of several equal tokens a fix takes.

use serde_json::json;

use crate::support::Project;

/// Every token is white, and each has another dark value.
#[track_caller]
fn assert_picks(tokens: &[&str], css: &str, expected: Option<&str>) {
    let block = |value: &dyn Fn(usize) -> String| {
        String::from_iter(
            tokens.iter().enumerate().map(|(i, name)| format!("--{name}: {};", value(i))),
        )
    };
    let theme = format!(
        ":root {{ --brand: #00f; {} }} .dark {{ --brand: #8af; {} }}",
        block(&|_| "#fff".into()),
        block(&|i| format!("#22{i}"))
    );
    let fixed = Project::empty(&[("t.css", &theme)])
        .run_with("-u t.css --stdin --fix", css)
        .completes()
        .stdout;
    assert_eq!(
        fixed,
        expected.map_or(css.into(), |name| css.replace("#fff", &format!("var(--{name})")))
    );
}

#[test]
fn the_role_then_the_selector_then_the_state() {
    let tokens = ["white", "text-default", "bg-default", "button-bg", "button-bg-hover", "card-bg"];
    assert_picks(&tokens, "p { color: #fff }", Some("text-default"));
    assert_picks(&tokens, "p { background: #fff }", Some("bg-default"));
    assert_picks(&tokens, ".btn:not(.card) { background: #fff }", Some("button-bg"));
    assert_picks(&tokens, ".btn { &:hover { background: #fff } }", Some("button-bg-hover"));
    assert_picks(&["card-bg", "card-text"], "p { background: #fff }", None);
    assert_picks(&tokens, ".card__header { background: #fff }", Some("card-bg"));
}

#[test]
fn a_neighbour_names_the_surface() {
    assert_picks(
        &["text-on-brand", "text-on-danger"],
        "a { background: var(--brand); color: #fff }",
        Some("text-on-brand"),
    );
}

#[test]
fn weak_evidence_is_left_for_a_person() {
    assert_picks(&["bg-muted", "bg-inset"], "a { background: #fff }", None);
    assert_picks(&["bg-default", "card-bg"], ".card-icon { background: #fff }", None);
    assert_picks(&["tooltip-bg", "button-bg-hover"], "a { background: #fff }", None);
    assert_picks(&["text-default"], "a { background: #fff }", None);
}

#[test]
fn interchangeable_tokens_give_the_semantic_living_one() {
    let tokens = json!({ "blue": { "500": { "$value": "#00f" } }, "old": { "$value": "#00f", "$deprecated": true }, "accent": { "$value": "{blue.500}" } });
    let project = Project::empty(&[("t.json", &tokens.to_string())]);
    assert_eq!(
        project.run_with("-u t.json --stdin --fix", "a{color:blue}").stdout,
        "a{color:var(--accent)}"
    );
}

#[test]
fn figma_scopes_outrank_names_and_are_given_as_the_reason() {
    let scoped =
        |scope| json!({ "$value": "#fff", "$extensions": { "com.figma.scopes": [scope] } });
    let tokens = json!({ "text": scoped("FRAME_FILL"), "chalk": scoped("TEXT_FILL") });
    let warnings = Project::empty(&[("t.json", &tokens.to_string())])
        .run_with("-u t.json --stdin -f json", "a{color:#fff}")
        .warnings();
    assert_eq!(
        warnings[0]["suggestions"][0],
        json!({ "variable": "--chalk", "distance": 0, "reason": "its scope suits the property" })
    );
}

#[test]
fn what_hid_an_error_hides_the_warning_that_it_became() {
    let baseline = json!({ "version": 1, "files": { "a.css": [
        { "rule": "prefer-variable", "selector": "a", "property": "color", "value": "#ffffff", "count": 1 },
    ] } });
    let project = Project::empty(&[
        ("huelint.json", r#"{ "tokens": "t.css" }"#),
        ("t.css", ":root { --card-bg: #fff } .dark { --card-bg: #111 }"),
        (
            "a.css",
            "a { color: #fff }\nb { color: #fff } /* huelint-disable-line prefer-variable */",
        ),
    ]);
    project.run("").exits(0).says("a.css:1:12: warning").omits("a.css:2");
    project.write("huelint-baseline.json", baseline.to_string());
    project.run("--prune-baseline").exits(0);
    project.run("--report-needless-disables").exits(0).omits("a.css:");
}
