use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::Value as Json;

pub const BINARY: &str = env!("CARGO_BIN_EXE_huelint");
const DEADLINE: Duration = Duration::from_secs(120);
pub const THEME: &str = include_str!("../../fixtures/cases/theme.json");

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Fails the test if `wait` hangs, which would otherwise hang the whole run.
pub fn in_time<T: Send + 'static>(wait: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(wait()).is_ok());
    receiver.recv_timeout(DEADLINE).expect("huelint did not finish")
}

/// Asks until there is an answer, such as a process's exit status.
pub fn eventually<T>(mut ask: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(start.elapsed() < DEADLINE, "huelint did not finish");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A folder to run in, with a cache of its own beside it.
pub struct Project {
    pub root: PathBuf,
    pub cache: PathBuf,
    pub environment: Vec<(&'static str, String)>,
    _folder: tempfile::TempDir,
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    pub fn empty(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let base = if cfg!(windows) {
            folder.path().to_owned()
        } else {
            folder.path().canonicalize().unwrap()
        };
        let project = Self {
            root: base.join("project"),
            cache: base.join("cache"),
            environment: Vec::new(),
            _folder: folder,
        };
        fs::create_dir(&project.root).unwrap();
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    /// With the theme of the cases, configured.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::empty(
            &[&[("huelint.json", r#"{ "tokens": "theme.json" }"#), ("theme.json", THEME)], files]
                .concat(),
        )
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.root.join(name)).unwrap()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        for name in [
            "THEMEIZER_OPTIONS",
            "FIGMA_TOKEN",
            "CLICOLOR_FORCE",
            "NO_COLOR",
            "GIT_DIR",
            "GIT_INDEX_FILE",
        ] {
            command.env_remove(name);
        }
        command
            .current_dir(&self.root)
            .env("HUELINT_CACHE_DIR", &self.cache)
            .envs(self.environment.clone());
        command
    }

    /// The arguments are split at spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.run_with(arguments, "")
    }

    pub fn run_with(&self, arguments: &str, input: &str) -> Run {
        let mut command = self.command(BINARY);
        command
            .args(arguments.split_whitespace())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = in_time(move || child.wait_with_output().unwrap());
        let text =
            |bytes| String::from_utf8_lossy(bytes).replace(self.root.to_str().unwrap(), "ROOT");
        let run = Run {
            code: output.status.code().unwrap(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        };
        // A crash changes no file and reports nothing, which many tests would take for a pass.
        let has_crashed =
            ![0, 1, 2, 64, 78].contains(&run.code) || run.stderr.contains("met a bug");
        assert!(!has_crashed, "huelint {arguments}: {run:#?}");
        run
    }

    pub fn git(&self, arguments: &str) {
        let identity = [
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.com",
            "-c",
            "commit.gpgsign=false",
        ];
        let output =
            self.command("git").args(identity).args(arguments.split_whitespace()).output().unwrap();
        assert!(
            output.status.success(),
            "git {arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }

    /// The files that a run checks.
    pub fn checked(&self, arguments: &str) -> Vec<String> {
        let report = self.run(&format!("-f json {arguments}")).json();
        report
            .as_array()
            .unwrap()
            .iter()
            .map(|file| file["source"].as_str().unwrap().replace("ROOT/", ""))
            .collect()
    }
}

impl Run {
    pub fn json(&self) -> Json {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn warnings(&self) -> Vec<Json> {
        self.json()
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|file| file["warnings"].as_array().unwrap().clone())
            .collect()
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    /// Every file was checked, with or without findings.
    #[track_caller]
    pub fn completes(self) -> Self {
        assert!(matches!(self.code, 0 | 2), "{self:#?}");
        self
    }

    /// The text is on either stream.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "{text:?} is not in {self:#?}"
        );
        self
    }

    #[track_caller]
    pub fn omits(self, text: &str) -> Self {
        assert!(
            !self.stdout.contains(text) && !self.stderr.contains(text),
            "{text:?} is in {self:#?}"
        );
        self
    }
}

#[derive(Clone, Debug)]
pub struct Received {
    pub method: String,
    pub path: String,
    /// As lower-case `name: value` lines.
    pub headers: String,
    pub body: String,
}

pub struct Reply(pub u16, pub String, pub Vec<(&'static str, String)>);

pub fn reply(status: u16, body: &str) -> Reply {
    Reply(status, body.into(), Vec::new())
}

/// An HTTP server on loopback.
pub struct Server {
    pub url: String,
    received: Arc<Mutex<Vec<Received>>>,
    inner: Arc<tiny_http::Server>,
}

impl Server {
    /// `answer` gets each request and the number of those before it.
    pub fn new(answer: impl Fn(&Received, usize) -> Reply + Send + 'static) -> Self {
        let inner = Arc::new(tiny_http::Server::http("127.0.0.1:0").unwrap());
        let server = Self {
            url: format!("http://{}", inner.server_addr()),
            received: Arc::default(),
            inner: inner.clone(),
        };
        let log = server.received.clone();
        std::thread::spawn(move || {
            for (count, mut request) in inner.incoming_requests().enumerate() {
                let headers = request
                    .headers()
                    .iter()
                    .map(|header| format!("{header}\n").to_lowercase())
                    .collect();
                let body = std::io::read_to_string(request.as_reader()).unwrap();
                let received = Received {
                    method: request.method().to_string(),
                    path: request.url().into(),
                    headers,
                    body,
                };
                log.lock().unwrap().push(received.clone());
                let Reply(status, body, headers) = answer(&received, count);
                let mut response = tiny_http::Response::from_string(body).with_status_code(status);
                headers.into_iter().for_each(|(name, value)| {
                    response.add_header(tiny_http::Header::from_bytes(name, value).unwrap())
                });
                let _ = request.respond(response);
            }
        });
        server
    }

    pub fn received(&self) -> Vec<Received> {
        self.received.lock().unwrap().clone()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.inner.unblock();
    }
}
