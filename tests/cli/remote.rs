//! Fetching, against real servers on loopback.

use std::time::Instant;

use serde_json::json;

use crate::support::{Project, Reply, Server, THEME, reply};

const SECRET: &str = "s3cret-value";

/// `revalidate` is JSON.
fn fetching(url: &str, revalidate: &str) -> Project {
    let config = format!(
        r#"{{ "tokens": "{url}", "revalidate": {revalidate}, "timeout": 60, "headers": {{ "X-Key": "${{KEY}}" }} }}"#
    );
    let mut project = Project::empty(&[("huelint.json", &config), ("a.css", "a { color: red }")]);
    project.environment.push(("KEY", SECRET.into()));
    project
}

#[test]
fn a_fresh_copy_needs_no_request_and_holds_no_secret() {
    let server = Server::new(|_, _| reply(200, THEME));
    let project = fetching(&server.url, "5");
    project.run("--offline").exits(78).says("no cached copy");
    project.run("").exits(2);
    project.run("").exits(2);
    assert_eq!(server.received().len(), 1);
    assert!(server.received()[0].headers.contains(SECRET));
    let copy = std::fs::read_dir(&project.cache).unwrap().next().unwrap().unwrap().path();
    assert!(!std::fs::read_to_string(&copy).unwrap().contains(SECRET));

    std::fs::write(copy, "damaged").unwrap();
    project.run("").exits(2);
    assert_eq!(server.received().len(), 2);
}

#[test]
fn a_stale_copy_is_revalidated_by_its_etag() {
    let server = Server::new(|request, _| match request.headers.contains("if-none-match: \"1\"") {
        true => reply(304, ""),
        false => Reply(200, THEME.into(), vec![("ETag", "\"1\"".into())]),
    });
    let project = fetching(&server.url, "0");
    project.run("").exits(2);
    project.run("").exits(2).omits("warning:");
    project.run("--offline").exits(2);
    assert!(server.received().len() == 2 && server.received()[1].headers.contains("if-none-match"));
}

#[test]
fn the_last_good_copy_outlives_an_outage_and_rubbish() {
    for (status, body) in [
        (503, ""),
        (200, "<html>Sign in</html>"),
        (200, "{}"),
        (200, r#"{"status":400,"err":"no"}"#),
        (200, &THEME[..300]),
    ] {
        let server = Server::new(
            move |_, count| if count == 0 { reply(200, THEME) } else { reply(status, body) },
        );
        let project = fetching(&server.url, "0");
        project.run("").exits(2);
        project.run("").exits(2).says("using the copy from").says("var(--danger)");
        project.run("--offline").exits(2).says("var(--danger)");
        fetching(&server.url, "0").run("").exits(78).says("there is no cached copy");
    }
}

#[test]
fn an_auth_failure_is_never_hidden_and_shows_no_secret() {
    for (status, body) in [
        (401, json!({ "error": format!("bad key {SECRET}") })),
        (200, json!({ "status": 403, "err": "no" })),
    ] {
        let server = Server::new(move |_, count| {
            if count == 0 { reply(200, THEME) } else { reply(status, &body.to_string()) }
        });
        let project = fetching(&format!("{}/t?key=in-query", server.url), "0");
        project.run("").exits(2);
        project.run("").exits(78).says("check the credentials").omits(SECRET).omits("in-query");
    }
}

#[test]
fn retries_are_bounded_and_wait_as_long_as_asked() {
    let busy = |seconds: &str| Reply(429, String::new(), vec![("Retry-After", seconds.into())]);
    let first = std::sync::OnceLock::new();
    let server = Server::new(move |_, _| {
        if first.get_or_init(Instant::now).elapsed().as_secs() >= 1 {
            reply(200, THEME)
        } else {
            busy("1")
        }
    });
    fetching(&server.url, "0").run("").exits(2);
    assert_eq!(server.received().len(), 2);

    let server = Server::new(move |_, _| busy("3600"));
    fetching(&server.url, "0").run("").exits(78).says("asks to wait 3600 s");
    let server = Server::new(|_, _| reply(500, ""));
    fetching(&server.url, "0").run("").exits(78);
    assert_eq!(server.received().len(), 3);
}

#[test]
fn headers_follow_a_redirect_only_within_the_origin() {
    let other = Server::new(|_, _| reply(200, THEME));
    let away = other.url.clone();
    let server = Server::new(move |_, count| {
        Reply(
            302,
            String::new(),
            vec![("Location", if count == 0 { "/moved".into() } else { away.clone() })],
        )
    });
    fetching(&server.url, "0").run("").exits(2);
    assert!(server.received()[1].headers.contains(SECRET));
    assert!(!other.received()[0].headers.contains(SECRET));
}

#[test]
fn a_silent_or_endless_server_is_given_up_on() {
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let config =
        format!(r#"{{ "tokens": "http://{}", "timeout": 0.5 }}"#, silent.local_addr().unwrap());
    Project::empty(&[("huelint.json", &config)])
        .run("theme list")
        .exits(78)
        .says("no answer came within 0.5 s");
    let endless = Server::new(|_, _| reply(200, &" ".repeat(33 << 20)));
    Project::empty(&[])
        .run(&format!("theme list -u {}", endless.url))
        .exits(78)
        .says("limit of 32 MiB");
}

#[test]
fn parallel_runs_share_the_cache() {
    let server = Server::new(|_, _| reply(200, THEME));
    let project = fetching(&server.url, "0");
    std::thread::scope(|scope| {
        (0..4).for_each(|_| drop(scope.spawn(|| project.run("").exits(2).omits("warning:"))))
    });
    assert_eq!(std::fs::read_dir(&project.cache).unwrap().count(), 1);
}

#[test]
fn a_fetched_theme_cannot_read_local_files() {
    let server = Server::new(|_, _| reply(200, r#"{ "imports": ["file:///project/theme.json"] }"#));
    fetching(&server.url, "0").run("").exits(78).says("only to HTTP(S) URLs");
}

#[test]
fn pull_saves_a_copy_that_works_without_the_server() {
    let server = Server::new(|_, count| {
        reply(200, &if count == 0 { THEME.into() } else { THEME.replace("255, 0, 0", "238, 0, 0") })
    });
    let project = fetching(&server.url, "null");
    project.run("theme pull").exits(0).says("added   --danger");
    project.run("-u huelint-theme.json").exits(2).says("var(--danger)");
    project.run("theme pull").exits(0).says("#ff0000 → #ee0000");
    project.write("notes.json", "not a theme");
    project.run("theme pull -o notes.json").exits(1).says("is no theme");
}

#[test]
fn push_posts_only_after_confirmation() {
    let server =
        Server::new(|request, _| reply(200, if request.method == "GET" { THEME } else { "{}" }));
    let project = fetching(&server.url, "0");
    project.write("same.json", THEME);
    project.write("new.json", THEME.replace("255, 0, 0", "238, 0, 0"));
    project.run("theme push -u same.json --yes").exits(0).says("No changes");
    project.run("theme push -u new.json").exits(64).says("#ff0000 → #ee0000").says("--yes");
    assert!(server.received().iter().all(|request| request.method == "GET"));

    project.run("theme push -u new.json --yes").exits(0);
    let posted = server.received().pop().unwrap();
    assert!(posted.method == "POST" && posted.headers.contains(SECRET));
    let sent: serde_json::Value = serde_json::from_str(&posted.body).unwrap();
    assert_eq!(sent, serde_json::from_str::<serde_json::Value>(&project.read("new.json")).unwrap());
}

fn figma(variables_status: impl Fn(usize) -> u16 + Send + 'static) -> (Server, Project) {
    let file: serde_json::Value =
        serde_json::from_str(include_str!("../../fixtures/themes/figma.json")).unwrap();
    let meta = |keys: &[&str]| json!({ "meta": serde_json::Value::from_iter(keys.iter().map(|key| (*key, file["meta"][key].clone()))) });
    let (variables, styles, nodes) = (
        meta(&["variables", "variableCollections"]),
        meta(&["styles"]),
        json!({ "nodes": file["nodes"] }),
    );
    let server = Server::new(move |request, count| {
        match request.path.strip_prefix("/v1/files/KEY/").unwrap() {
            _ if !request.headers.contains(&format!("x-figma-token: {SECRET}")) => {
                reply(403, r#"{"status":403,"err":"Invalid token"}"#)
            }
            "variables/local" if variables_status(count) == 200 => {
                reply(200, &variables.to_string())
            }
            "variables/local" => Reply(
                variables_status(count),
                r#"{"error":true,"message":"no"}"#.into(),
                vec![("Retry-After", "0".into())],
            ),
            "styles" => reply(200, &styles.to_string()),
            _ => reply(200, &nodes.to_string()),
        }
    });
    let mut project = Project::empty(&[]);
    project.environment =
        vec![("FIGMA_API_URL", server.url.clone()), ("FIGMA_TOKEN", SECRET.into())];
    (server, project)
}

const LIST_FIGMA: &str = "theme list -f json -u https://www.figma.com/design/KEY/Name?node-id=1";

#[test]
fn figma_variables_and_styles_after_a_rate_limit() {
    let (server, project) = figma(|count| if count == 0 { 429 } else { 200 });
    let (fade, lift) =
        ("linear-gradient(90deg, #ff0000 0%, #0000ff 100%)", "0 2px 4px 0 #00000033");
    let expected = json!({
        "Light": { "--link": "#0000ff", "--gray-0": "#ffffff", "--fade": fade, "--lift": lift, "--page": "#ffffff" },
        "Dark": { "--link": "#00ffff80", "--gray-0": "#ffffff", "--fade": fade, "--lift": lift, "--page": "#000000" },
    });
    assert_eq!(project.run(LIST_FIGMA).exits(0).says("Gone").json(), expected);
    project.run(LIST_FIGMA).exits(0);
    assert_eq!(server.received().len(), 4);
}

#[test]
fn figma_without_access() {
    let (_server, mut project) = figma(|_| 403);
    project.run(LIST_FIGMA).exits(0).says("only styles were read").says("--link").omits("--page");
    project.environment[1].1 = "wrong-token".into();
    project.run(LIST_FIGMA).exits(78).says("403").omits("wrong-token");
    project.environment.pop();
    project.run(LIST_FIGMA).exits(78).says("FIGMA_TOKEN");
}

#[test]
fn figma_s_pause_outlasts_the_run_and_what_was_read_is_kept() {
    let file: serde_json::Value =
        serde_json::from_str(include_str!("../../fixtures/themes/figma.json")).unwrap();
    let server = Server::new(move |request, _| match request.path.as_str() {
        "/v1/files/BRANCH/variables/local" => reply(200, &file.to_string()),
        _ => Reply(429, "{}".into(), vec![("Retry-After", "86400".into())]),
    });
    let mut project = Project::empty(&[]);
    project.environment =
        vec![("FIGMA_API_URL", server.url.clone()), ("FIGMA_TOKEN", SECRET.into())];
    for cause in ["asks to wait 86400 s", "asked for a pause"] {
        let run = project.run("theme list -u https://www.figma.com/design/KEY/branch/BRANCH/Name");
        run.exits(0).says("only Figma's variables were read").says(cause).says("--page");
    }
    let paths: Vec<String> = server.received().into_iter().map(|request| request.path).collect();
    assert_eq!(paths, ["/v1/files/BRANCH/variables/local", "/v1/files/KEY/styles"]);
}

#[test]
fn references_start_from_where_a_redirect_led() {
    let server = Server::new(|request, _| match request.path.as_str() {
        "/latest" => Reply(302, String::new(), vec![("Location", "/v2/r.json".into())]),
        "/v2/r.json" => {
            reply(200, r#"{ "resolutionOrder": [{ "sources": [{ "$ref": "core.json" }] }] }"#)
        }
        "/v2/core.json" => reply(200, r#"{ "ink": { "$value": "tan" } }"#),
        _ => reply(404, ""),
    });
    let project = Project::empty(&[]);
    for flags in ["", "--offline"] {
        project.run(&format!("theme list -u {}/latest {flags}", server.url)).exits(0).says("--ink");
    }
}

#[test]
fn a_password_in_the_url_is_decoded_and_never_shown() {
    let server = Server::new(|_, _| reply(200, r#"{ "ink": "tan" }"#));
    let url = server.url.replace("://", "://me:p%40ss@");
    Project::empty(&[]).run(&format!("theme list -u {url}")).exits(0).omits("p%40ss").omits("p@ss");
    // This is `me:p@ss` in Base64, in lower case as the log has it.
    assert!(server.received()[0].headers.contains(&"Basic bWU6cEBzcw==".to_lowercase()));
}
