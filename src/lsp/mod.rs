//! `huelint lsp`: the same linter, behind the Language Server Protocol. LSP types stay in here.

mod actions;
mod convert;
mod definition;
mod diagnostics;
mod document;
mod tokens;
mod workspace;

use std::time::Duration;

use crossbeam_channel::{select, tick};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{InitializeParams, PublishDiagnosticsParams, Uri};
use serde_json::{Value as Json, json};

use crate::error::{Error, Exit, Result};
use crate::guard;
use document::Document;
use workspace::{View, Workspace};

/// Config and token files are polled, which works the same in every editor.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

struct Server {
    connection: Connection,
    workspace: Workspace,
}

fn capabilities() -> Json {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "codeActionProvider": { "codeActionKinds": ["quickfix", actions::FIX_ALL] },
        "completionProvider": { "triggerCharacters": ["-", "("] },
        "hoverProvider": true,
        "colorProvider": true,
        "definitionProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    })
}

pub fn serve() -> Result<Exit> {
    let failed = |cause: &dyn std::fmt::Display| {
        Error::failure(format!("the editor's connection failed: {cause}"))
    };
    let (connection, threads) = Connection::stdio();
    let (id, parameters) = connection.initialize_start().map_err(|cause| failed(&cause))?;
    let info = json!({ "name": "huelint", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": info }))
        .map_err(|cause| failed(&cause))?;

    let root = parameters["rootUri"].as_str().and_then(|uri| uri.parse().ok());
    let listed = serde_json::from_value::<InitializeParams>(parameters)
        .ok()
        .and_then(|parameters| parameters.workspace_folders);
    let folders = listed.into_iter().flatten().map(|folder| folder.uri).chain(root);
    let mut server = Server {
        connection,
        workspace: Workspace::new(folders.filter_map(|uri| convert::path(&uri)).collect()),
    };
    let exit = server.run();
    drop(server);
    if exit == Exit::Clean {
        threads.join().map_err(|cause| failed(&cause))?;
    }
    Ok(exit)
}

impl Server {
    fn run(&mut self) -> Exit {
        let (poll, loaded) = (tick(POLL_INTERVAL), self.workspace.loaded());
        let mut is_shut_down = false;
        loop {
            select! {
                recv(self.connection.receiver) -> message => match message {
                    Ok(Message::Request(request)) if request.method == request::Shutdown::METHOD => {
                        is_shut_down = true;
                        self.send(Response::new_ok(request.id, Json::Null));
                    }
                    Ok(Message::Request(request)) => self.answer(request),
                    Ok(Message::Notification(notification)) if notification.method != notification::Exit::METHOD => {
                        guard::contain(|| self.notice(notification));
                    }
                    Ok(Message::Response(_)) => {}
                    _ => return if is_shut_down { Exit::Clean } else { Exit::Failure },
                },
                recv(loaded) -> result => result.into_iter().for_each(|result| self.workspace.finish_loading(result)),
                recv(poll) -> _ => self.workspace.poll(),
            }
            // While more edits wait, diagnostics for this one would be out of date at once.
            if self.connection.receiver.is_empty() && !is_shut_down {
                self.publish();
            }
        }
    }

    fn send(&self, message: impl Into<Message>) {
        // If the editor has gone, the next receive ends the loop.
        let _ = self.connection.sender.send(message.into());
    }

    fn publish_for(&self, uri: Uri, version: Option<i32>) {
        let found =
            self.workspace.view(&uri).and_then(|view| guard::contain(|| diagnostics::of(&view)));
        let parameters =
            PublishDiagnosticsParams { uri, diagnostics: found.unwrap_or_default(), version };
        self.send(Notification::new(notification::PublishDiagnostics::METHOD.into(), parameters));
    }

    fn publish(&mut self) {
        for message in self.workspace.take_errors() {
            self.send(Notification::new(
                notification::ShowMessage::METHOD.into(),
                json!({ "type": 1, "message": format!("huelint: {message}") }),
            ));
        }
        for warning in self.workspace.take_warnings() {
            self.send(Notification::new(
                notification::LogMessage::METHOD.into(),
                json!({ "type": 2, "message": warning }),
            ));
        }
        for (uri, version) in self.workspace.take_stale() {
            self.publish_for(uri, Some(version));
        }
    }

    fn notice(&mut self, notification: Notification) -> Option<()> {
        fn read<N: notification::Notification>(parameters: Json) -> Option<N::Params> {
            serde_json::from_value(parameters).ok()
        }
        let Notification { method, params } = notification;
        match method.as_str() {
            notification::DidOpenTextDocument::METHOD => {
                let item = read::<notification::DidOpenTextDocument>(params)?.text_document;
                let path =
                    convert::path(&item.uri).unwrap_or_else(|| self.workspace.untitled_path());
                self.workspace.open(Document::new(item, path)?);
            }
            notification::DidChangeTextDocument::METHOD => {
                let change = read::<notification::DidChangeTextDocument>(params)?;
                self.workspace.edit(&change.text_document.uri, |document| {
                    document.apply(change.content_changes, change.text_document.version)
                });
            }
            notification::DidCloseTextDocument::METHOD => {
                let uri = read::<notification::DidCloseTextDocument>(params)?.text_document.uri;
                self.workspace.close(&uri);
                self.publish_for(uri, None);
            }
            notification::DidSaveTextDocument::METHOD
            | notification::DidChangeWatchedFiles::METHOD => self.workspace.files_changed(),
            notification::DidChangeWorkspaceFolders::METHOD => {
                let event = read::<notification::DidChangeWorkspaceFolders>(params)?.event;
                let [added, removed] = [event.added, event.removed].map(|folders| {
                    folders.iter().filter_map(|folder| convert::path(&folder.uri)).collect()
                });
                self.workspace.change_folders(added, removed);
            }
            _ => {}
        }
        Some(())
    }

    fn answer(&mut self, request: Request) {
        self.workspace.reindex();
        let response = match request.method.as_str() {
            request::CodeActionRequest::METHOD => {
                self.respond::<request::CodeActionRequest>(request, actions::of)
            }
            request::Completion::METHOD => {
                self.respond::<request::Completion>(request, tokens::completion)
            }
            request::HoverRequest::METHOD => {
                self.respond::<request::HoverRequest>(request, tokens::hover)
            }
            request::DocumentColor::METHOD => {
                self.respond::<request::DocumentColor>(request, tokens::colors)
            }
            request::ColorPresentationRequest::METHOD => {
                self.respond::<request::ColorPresentationRequest>(request, tokens::presentation)
            }
            request::GotoDefinition::METHOD => {
                self.respond::<request::GotoDefinition>(request, definition::of)
            }
            other => Response::new_err(
                request.id,
                ErrorCode::MethodNotFound as i32,
                format!("huelint does not handle {other}"),
            ),
        };
        self.send(response);
    }

    /// A document that is not linted gets the empty answer.
    fn respond<R: request::Request<Result: Default>>(
        &self,
        request: Request,
        handle: fn(&View, R::Params) -> R::Result,
    ) -> Response {
        let uri: Option<Uri> =
            request.params["textDocument"]["uri"].as_str().and_then(|uri| uri.parse().ok());
        let parameters = match serde_json::from_value(request.params) {
            Ok(parameters) => parameters,
            Err(cause) => {
                return Response::new_err(
                    request.id,
                    ErrorCode::InvalidParams as i32,
                    cause.to_string(),
                );
            }
        };
        let view = uri.and_then(|uri| self.workspace.view(&uri));
        Response::new_ok(
            request.id,
            view.and_then(|view| guard::contain(|| handle(&view, parameters))).unwrap_or_default(),
        )
    }
}
