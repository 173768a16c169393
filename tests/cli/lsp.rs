//! The language server, driven over its standard streams.

use std::io::BufReader;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value as Json, json};

use crate::support::{BINARY, Project, Server, THEME, reply};

struct Editor<'a> {
    project: &'a Project,
    child: Child,
    messages: Receiver<Message>,
    shown: Vec<String>,
}

impl<'a> Editor<'a> {
    fn start(project: &'a Project, folders: &[&str]) -> Self {
        let mut child = project
            .command(BINARY)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            while Message::read(&mut output)
                .ok()
                .flatten()
                .is_some_and(|message| sender.send(message).is_ok())
            {}
        });
        let mut editor = Self { project, child, messages, shown: Vec::new() };
        let folders: Json =
            folders.iter().map(|name| json!({ "uri": editor.uri(name), "name": name })).collect();
        assert_eq!(
            editor
                .request("initialize", json!({ "capabilities": {}, "workspaceFolders": folders }))
                ["serverInfo"]["name"],
            "huelint"
        );
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        url::Url::from_file_path(self.project.root.join(name)).unwrap().into()
    }

    fn notify(&mut self, method: &str, params: Json) {
        Message::from(Notification::new(method.into(), params))
            .write(self.child.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn wait<T>(&mut self, mut pick: impl FnMut(Message) -> Option<T>) -> T {
        loop {
            let message =
                self.messages.recv_timeout(Duration::from_secs(30)).expect("the server answers");
            if let Message::Notification(Notification { method, params }) = &message
                && method == "window/showMessage"
            {
                self.shown.push(params["message"].as_str().unwrap().into());
            }
            if let Some(picked) = pick(message) {
                return picked;
            }
        }
    }

    fn request(&mut self, method: &str, params: Json) -> Json {
        Message::from(Request::new(1.into(), method.into(), params))
            .write(self.child.stdin.as_mut().unwrap())
            .unwrap();
        self.wait(|message| {
            if let Message::Response(response) = message {
                Some(response.response_result.unwrap())
            } else {
                None
            }
        })
    }

    /// The first diagnostics of the file that pass the test.
    fn diagnostics(&mut self, name: &str, test: impl Fn(&[Json]) -> bool) -> Vec<Json> {
        let uri = self.uri(name);
        self.wait(|message| match message {
            Message::Notification(Notification { params, .. }) if params["uri"] == uri => {
                params["diagnostics"].as_array().filter(|all| test(all)).cloned()
            }
            _ => None,
        })
    }

    fn open(&mut self, name: &str, text: &str) -> Vec<Json> {
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": self.uri(name), "languageId": "", "version": 1, "text": text } }));
        self.diagnostics(name, |_| true)
    }

    fn at(&mut self, method: &str, name: &str, line: u32, character: u32) -> Json {
        let position = json!({ "line": line, "character": character });
        let (document, range) =
            (json!({ "uri": self.uri(name) }), json!({ "start": position, "end": position }));
        self.request(&format!("textDocument/{method}"), json!({ "textDocument": document, "position": position, "range": range, "context": { "diagnostics": [], "triggerKind": 1 } }))
    }
}

impl Drop for Editor<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn range(line: u32, start: u32, end: u32) -> Json {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn edits(action: &Json) -> &Json {
    action["edit"]["changes"].as_object().unwrap().values().next().unwrap()
}

fn mentions(text: &'static str) -> impl Fn(&[Json]) -> bool {
    move |all| all.iter().any(|diagnostic| diagnostic["message"].as_str().unwrap().contains(text))
}

#[test]
fn diagnostics_follow_edits_in_utf16_and_the_server_exits_cleanly() {
    let project = Project::new(&[]);
    let mut editor = Editor::start(&project, &[""]);
    assert_eq!(editor.open("a.css", "/* é😀 */ a { color: red }")[0]["range"], range(0, 21, 24));
    let change = json!({ "textDocument": { "uri": editor.uri("a.css"), "version": 2 }, "contentChanges": [{ "range": range(0, 21, 24), "text": "#2457d6" }] });
    editor.notify("textDocument/didChange", change);
    assert_eq!(editor.diagnostics("a.css", mentions("--brand"))[0]["range"], range(0, 21, 28));
    editor
        .notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("a.css") } }));
    editor.diagnostics("a.css", <[Json]>::is_empty);
    editor.request("shutdown", Json::Null);
    editor.notify("exit", Json::Null);
    assert!(crate::support::eventually(|| editor.child.try_wait().unwrap()).success());
}

#[test]
fn quick_fixes_and_fix_all() {
    let project = Project::new(&[]);
    let mut editor = Editor::start(&project, &[""]);
    editor.open("a.css", "a {\n  color: #fa0;\n  fill: red;\n}");
    let actions = editor.at("codeAction", "a.css", 1, 10);
    let titles: Vec<_> = actions
        .as_array()
        .unwrap()
        .iter()
        .map(|action| format!("{} {}", action["title"].as_str().unwrap(), action["isPreferred"]))
        .collect();
    assert_eq!(
        titles[..4],
        [
            "Replace with var(--promo) true",
            "Replace with var(--rating) false",
            "Keep it: the same colour in every theme false",
            "Disable prefer-variable for this line false"
        ]
    );
    assert_eq!(
        edits(&actions[1]),
        &json!([{ "range": range(1, 9, 13), "newText": "var(--rating)" }])
    );

    let only = json!({ "textDocument": { "uri": editor.uri("a.css") }, "range": range(1, 10, 10), "context": { "diagnostics": [], "only": ["source.fixAll"] } });
    let actions = editor.request("textDocument/codeAction", only);
    assert_eq!(
        (actions.as_array().unwrap().len(), &actions[0]["kind"]),
        (1, &json!("source.fixAll.huelint"))
    );
    assert_eq!(
        edits(&actions[0]),
        &json!([{ "range": range(2, 0, 12), "newText": "  fill: var(--danger);" }])
    );
}

#[test]
fn the_disable_comment_works_in_each_syntax() {
    let project = Project::new(&[]);
    let mut editor = Editor::start(&project, &[""]);
    for (name, text, opener) in [
        ("a.css", "a {\n  color: red }", "  /* "),
        ("a.sass", "a\n  color: red", "  // "),
        ("a.less", "a {\n  color: red }", "  // "),
        ("a.styl", "a\n  color red", "  // "),
        ("a.html", "<p>\n<i style=\"color: red\">", "<!-- "),
        ("a.svelte", "<i\n  style=\"color: red\">", " /* "),
        ("a.vue", "<style lang=\"scss\">\na { color: red }</style>", "// "),
    ] {
        let column =
            editor.open(name, text)[0]["range"]["start"]["character"].as_u64().unwrap() as u32;
        let actions = editor.at("codeAction", name, 1, column);
        let edit = &edits(&actions[1])[0];
        let (mut disabled, comment) = (text.to_owned(), edit["newText"].as_str().unwrap());
        assert!(comment.starts_with(opener), "{name}: {comment}");
        disabled.insert_str(
            text.find('\n').unwrap()
                + 1
                + edit["range"]["start"]["character"].as_u64().unwrap() as usize,
            comment,
        );
        assert!(editor.open(name, &disabled).is_empty(), "{disabled}");
    }
}

#[test]
fn completion_hover_colours_and_definition() {
    let tokens = "{\n  \"text\": { \"body\": { \"$value\": \"#111\", \"$description\": \"For *prose*\" } },\n  \"bg\": { \"body\": { \"$value\": \"#fff\" } }\n}";
    let project = Project::new(&[("theme.json", tokens)]);
    let mut editor = Editor::start(&project, &[""]);
    editor.open(
        "a.css",
        "a { color: var(--text-body); fill: var(--bg-body) }\nb { background: var(--",
    );
    let items = editor.at("completion", "a.css", 1, 22);
    assert_eq!(
        (&items[0]["label"], &items[0]["documentation"], &items[0]["kind"]),
        (&json!("--bg-body"), &json!("#ffffff"), &json!(16))
    );
    assert_eq!(items[0]["textEdit"]["range"], range(1, 20, 22));
    assert_eq!(editor.at("completion", "a.css", 0, 1), Json::Null);
    assert_eq!(
        editor.at("hover", "a.css", 0, 18)["contents"]["value"],
        "**--text-body**\n\nFor \\*prose\\*\n\n- default: #111111\n"
    );
    assert_eq!(
        editor.at("documentColor", "a.css", 0, 0)[1],
        json!({ "range": range(0, 35, 49), "color": { "red": 1.0, "green": 1.0, "blue": 1.0, "alpha": 1.0 } })
    );
    assert_eq!(
        editor.at("definition", "a.css", 0, 42),
        json!({ "uri": editor.uri("theme.json"), "range": range(2, 10, 16) })
    );
}

#[test]
fn a_broken_config_or_theme_shows_one_message_and_recovers() {
    let project = Project::new(&[("huelint.json", "{ oops")]);
    let mut editor = Editor::start(&project, &[""]);
    assert!(
        editor.open("a.css", "a { color: red }").is_empty()
            && editor.open("b.css", "a { color: red }").is_empty()
    );
    project.write("huelint.json", r#"{ "tokens": "theme.json" }"#);
    editor.diagnostics("a.css", mentions("--danger"));
    project.write("theme.json", "{ oops");
    editor.diagnostics("a.css", <[Json]>::is_empty);
    project.write("theme.json", r#"{ "alarm": "red" }"#);
    editor.diagnostics("a.css", mentions("--alarm"));
    assert!(
        editor.shown.len() == 2
            && editor.shown[0].contains("huelint.json")
            && editor.shown[1].contains("theme.json"),
        "{:?}",
        editor.shown
    );
}

#[test]
fn each_folder_has_its_config_and_a_slow_server_blocks_nothing() {
    let (release, held) = channel::<()>();
    let server = Server::new(move |_, count| match count {
        0 => reply(if held.recv().is_ok() { 200 } else { 500 }, THEME),
        _ => reply(200, &THEME.replace("danger", "renamed")),
    });
    let remote = format!(r#"{{ "tokens": "{}", "revalidate": 0, "timeout": 60 }}"#, server.url);
    let project = Project::empty(&[
        ("one/huelint.json", &remote),
        ("two/huelint.json", r#"{ "tokens": "t.json" }"#),
        ("two/t.json", r#"{ "alarm": "red" }"#),
    ]);
    let mut editor = Editor::start(&project, &["one", "two"]);
    assert!(editor.open("one/a.css", "a { color: red }").is_empty());
    assert!(mentions("--alarm")(&editor.open("two/a.css", "a { color: red }")));
    release.send(()).unwrap();
    editor.diagnostics("one/a.css", mentions("--danger"));
    editor.diagnostics("one/a.css", mentions("--renamed"));
    assert!(editor.shown.is_empty());
}

#[test]
fn it_hides_what_the_command_line_hides() {
    let project =
        Project::new(&[("old.css", "a { color: red }"), (".huelintignore", "vendor.css")]);
    project.run("--write-baseline").completes();
    let mut editor = Editor::start(&project, &[""]);
    assert_eq!(editor.open("old.css", "a { color: red; fill: red }").len(), 1);
    assert!(editor.open("vendor.css", "a { color: red }").is_empty());
}

#[test]
fn bare_brackets_in_a_path_and_half_a_surrogate_pair() {
    let project = Project::new(&[("[id]/a.css", "")]);
    let mut editor = Editor::start(&project, &[""]);
    let uri = editor.uri("[id]/a.css");
    assert!(uri.contains("[id]"));
    let open = json!({ "method": "textDocument/didOpen", "params": { "textDocument": { "uri": uri, "languageId": "css", "version": 1, "text": "/*HALF*/a { color: red }" } } });
    let body = open.to_string().replace("HALF", "\\ud83d");
    let frames = format!("Content-Length: 1\r\n\r\n?Content-Length: {}\r\n\r\n{body}", body.len());
    std::io::Write::write_all(editor.child.stdin.as_mut().unwrap(), frames.as_bytes()).unwrap();
    assert_eq!(editor.diagnostics("[id]/a.css", |_| true)[0]["range"]["start"]["character"], 16);
}
