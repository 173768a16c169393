//! `huelint lsp`: the same linter, behind the Language Server Protocol. LSP types stay in here.

mod actions;
mod convert;
mod definition;
mod diagnostics;
mod document;
mod tokens;
mod transport;
mod workspace;

use std::time::Duration;

use crossbeam_channel::{select, tick};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::{self as protocol, LspNotificationMethod as Notice, LspRequestMethod as Method};
use lsp_types::{PublishDiagnosticsParams, Uri};
use serde_json::{Value as Json, json};

use crate::base::document::{items, text};
use crate::base::error::{Error, Exit, Result};
use crate::base::guard;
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
    let (connection, writer) = transport::stdio();
    let (id, parameters) = connection.initialize_start().map_err(|cause| failed(&cause))?;
    let info = json!({ "name": "huelint", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": info }))
        .map_err(|cause| failed(&cause))?;

    let root = parameters["rootUri"].as_str().map(Uri::from);
    let listed = items(&parameters["workspaceFolders"]).iter().map(|folder| text(&folder["uri"]));
    let folders = listed.map(Uri::from).chain(root);
    let mut server = Server {
        connection,
        workspace: Workspace::new(folders.filter_map(|uri| convert::path(&uri)).collect()),
    };
    let exit = server.run();
    drop(server);
    if exit == Exit::Clean
        && let Ok(Err(cause)) = writer.join()
    {
        return Err(failed(&cause));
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
                    Ok(Message::Request(request)) if request.method == Method::Shutdown.as_str() => {
                        is_shut_down = true;
                        self.send(Response::new_ok(request.id, Json::Null));
                    }
                    Ok(Message::Request(request)) => self.answer(request),
                    Ok(Message::Notification(notification)) if notification.method != Notice::Exit.as_str() => {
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
        self.send(Notification::new(
            Notice::TextDocumentPublishDiagnostics.to_string(),
            parameters,
        ));
    }

    fn publish(&mut self) {
        for message in self.workspace.take_errors() {
            self.send(Notification::new(
                Notice::WindowShowMessage.to_string(),
                json!({ "type": 1, "message": format!("huelint: {message}") }),
            ));
        }
        for warning in self.workspace.take_warnings() {
            self.send(Notification::new(
                Notice::WindowLogMessage.to_string(),
                json!({ "type": 2, "message": warning }),
            ));
        }
        for (uri, version) in self.workspace.take_stale() {
            self.publish_for(uri, Some(version));
        }
    }

    fn notice(&mut self, notification: Notification) -> Option<()> {
        fn read<N: protocol::Notification>(parameters: Json) -> Option<N::Params> {
            serde_json::from_value(parameters).ok()
        }
        let Notification { method, params } = notification;
        match Notice::from(method.as_str()) {
            Notice::TextDocumentDidOpen => {
                let item = read::<protocol::DidOpenTextDocumentNotification>(params)?.text_document;
                let path =
                    convert::path(&item.uri).unwrap_or_else(|| self.workspace.untitled_path());
                self.workspace.open(Document::new(item, path)?);
            }
            Notice::TextDocumentDidChange => {
                let change = read::<protocol::DidChangeTextDocumentNotification>(params)?;
                self.workspace
                    .edit(&change.text_document.text_document_identifier.uri, |document| {
                        document.apply(change.content_changes, change.text_document.version)
                    });
            }
            Notice::TextDocumentDidClose => {
                let uri =
                    read::<protocol::DidCloseTextDocumentNotification>(params)?.text_document.uri;
                self.workspace.close(&uri);
                self.publish_for(uri, None);
            }
            Notice::TextDocumentDidSave | Notice::WorkspaceDidChangeWatchedFiles => {
                self.workspace.files_changed()
            }
            Notice::WorkspaceDidChangeWorkspaceFolders => {
                let event = read::<protocol::DidChangeWorkspaceFoldersNotification>(params)?.event;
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
        let response = match Method::from(request.method.clone().as_str()) {
            Method::TextDocumentCodeAction => {
                self.respond::<protocol::CodeActionRequest>(request, actions::of)
            }
            Method::TextDocumentCompletion => {
                self.respond::<protocol::CompletionRequest>(request, tokens::completion)
            }
            Method::TextDocumentHover => {
                self.respond::<protocol::HoverRequest>(request, tokens::hover)
            }
            Method::TextDocumentDocumentColor => {
                self.respond::<protocol::DocumentColorRequest>(request, tokens::colors)
            }
            Method::TextDocumentColorPresentation => {
                self.respond::<protocol::ColorPresentationRequest>(request, tokens::presentation)
            }
            Method::TextDocumentDefinition => {
                self.respond::<protocol::DefinitionRequest>(request, definition::of)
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
    fn respond<R: protocol::Request<Result: Default>>(
        &self,
        request: Request,
        handle: fn(&View, R::Params) -> R::Result,
    ) -> Response {
        let uri: Option<Uri> = request.params["textDocument"]["uri"].as_str().map(Uri::from);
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
