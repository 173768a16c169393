//! `migrate`, through a real pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::{BINARY, Project, Server, THEME, reply};

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    unread: Vec<u8>,
    settings: String,
}

impl Terminal {
    fn start(project: &Project, arguments: &str) -> Self {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let settings = format!("{:?}", pair.master.get_termios().unwrap().local_flags);
        let mut command = CommandBuilder::new(BINARY);
        command.args(arguments.split(' '));
        command.cwd(&project.root);
        command.env("NO_COLOR", "1");
        command.env("TERM", "xterm");
        command.env("HUELINT_CACHE_DIR", &project.cache);
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Self {
            keys: pair.master.take_writer().unwrap(),
            master: pair.master,
            child,
            output,
            unread: Vec::new(),
            settings,
        }
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        loop {
            if let Some(at) =
                self.unread.windows(text.len()).position(|part| part == text.as_bytes())
            {
                self.unread.drain(..at + text.len());
                return self;
            }
            match self.output.recv_timeout(Duration::from_secs(30)) {
                Ok(more) => self.unread.extend(more),
                Err(_) => {
                    panic!("{text:?} never came after {:?}", String::from_utf8_lossy(&self.unread))
                }
            }
        }
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn ends_with_the_terminal_restored(&mut self) {
        assert!(crate::support::eventually(|| self.child.try_wait().unwrap()).success());
        assert_eq!(format!("{:?}", self.master.get_termios().unwrap().local_flags), self.settings);
    }
}

const LEGACY: &str = ".sale { color: #fa0 }\n.stars { color: #fa0 }\n.score { color: #fa0; fill: red }\na { fill: #2457d7; stroke: #0f0; background: #0ff }\n";

#[test]
fn every_kind_of_decision_is_applied_saved_and_repeated() {
    let config = "{\n  // Ours.\n  \"tokens\": \"theme.json\",\n  \"build\": [{ \"output\": \"theme.css\" }]\n}\n";
    let project = Project::new(&[("huelint.json", config), ("a.css", LEGACY)]);
    let mut terminal = Terminal::start(&project, "migrate");
    terminal
        .sees("#ffaa00 as text in 3 places")
        .sees("--promo   light #ffaa00  dark #cc6600")
        .types("a");
    terminal.sees("#ffaa00 as text in 2 places").types("2");
    terminal.sees("#2457d7 as icon").sees("near: ΔE").types("1");
    terminal.sees("#00ff00 as icon").types("n").sees("Name of the new token").types("brand\r");
    terminal.sees("--brand exists already").types("ngo\r");
    terminal
        .sees("#00ffff as background")
        .types("s")
        .sees("1 place left")
        .ends_with_the_terminal_restored();

    let expected = ".sale { color: var(--promo) }\n.stars { color: var(--rating) }\n.score { color: var(--rating); fill: var(--danger) }
a { fill: var(--brand); stroke: var(--go); background: #0ff }\n";
    assert_eq!(project.read("a.css"), expected);
    assert!(
        project.read("huelint.json").contains("// Ours.")
            && project.read("theme.css").contains("--go: #00ff00")
    );
    project.write("a.css", LEGACY);
    project.run("--fix").completes();
    assert_eq!(project.read("a.css"), expected);
}

#[test]
fn ctrl_c_leaves_files_whole_and_the_next_run_resumes() {
    let project = Project::empty(&[("theme.json", THEME), ("a.css", LEGACY)]);
    let mut terminal = Terminal::start(&project, "migrate -u theme.json");
    terminal
        .sees("q quit")
        .types("1")
        .sees("#2457d7 as icon")
        .types("\x03")
        .sees("\x1b[?1049l")
        .ends_with_the_terminal_restored();
    assert_eq!(
        project.read("a.css"),
        LEGACY.replace("#fa0", "var(--promo)").replace("red", "var(--danger)")
    );
    Terminal::start(&project, "migrate")
        .sees("#2457d7 as icon")
        .types("q")
        .ends_with_the_terminal_restored();
}

#[test]
fn a_dirty_tree_is_asked_about_first() {
    let project = Project::new(&[("a.css", LEGACY)]);
    project.git("init -q");
    Terminal::start(&project, "migrate")
        .sees("uncommitted changes")
        .sees("[y/N]")
        .types("n\r")
        .ends_with_the_terminal_restored();
    assert_eq!(project.read("a.css"), LEGACY);
}

#[test]
fn without_a_terminal_it_says_what_to_run() {
    Project::new(&[("a.css", LEGACY)]).run("migrate").exits(64).says("huelint --fix");
}

#[test]
fn a_slow_run_shows_progress() {
    let (release, held) = channel::<()>();
    let server = Server::new(move |_, _| reply(if held.recv().is_ok() { 200 } else { 500 }, THEME));
    let project = Project::empty(&[("a.css", "")]);
    let mut terminal = Terminal::start(&project, &format!("-u {}", server.url));
    terminal.sees("Loading the theme");
    release.send(()).unwrap();
    terminal.sees("No problems").ends_with_the_terminal_restored();
}

#[test]
fn a_literal_that_is_meant_is_kept_with_a_comment() {
    let project = Project::new(&[(
        "a.css",
        "a {\n  color: #fa0;\n}\nb {\n  color: #fa0;\n}\ni {\n  color: #fa0;\n}\n",
    )]);
    let mut terminal = Terminal::start(&project, "migrate");
    terminal.sees("in 3 places").sees("No safe fix: several tokens").types("m");
    terminal.sees("in 2 places").types("M").sees("0 places left").ends_with_the_terminal_restored();
    let comment = "  /* huelint-disable-next-line prefer-variable -- the same colour in every theme */\n  color: #fa0;";
    assert_eq!(project.read("a.css").matches(comment).count(), 3);
    project.run("").exits(0);
}
