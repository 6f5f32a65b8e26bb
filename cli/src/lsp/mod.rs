//! The language server. It only carries questions and answers: about `.mg` and `.xpg` files to
//! [`diagrammar_core::authoring`], and about diagrams to [`crate::check`].

mod answers;
mod diagrams;
mod document;
mod transport;

use std::collections::HashMap;
use std::io;

use diagrammar_core::Error;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::output::Status;
use diagrams::Diagrams;
use document::Document;

#[derive(clap::Args)]
pub(crate) struct Lsp {
    /// Accepted because some editors always pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Default)]
struct Server {
    is_initialized: bool,
    is_shut_down: bool,
    understands_snippets: bool,
    documents: HashMap<String, Document>,
    diagrams: HashMap<String, Diagrams>,
}

type Refusal = (ErrorCode, String);

impl Lsp {
    pub(crate) fn run(self) -> Result<Status, Error> {
        let broken =
            |error: io::Error| Error::new(format!("The connection to the editor broke: {error}."));
        let mut server = Server::default();
        let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
        while let Some(message) = transport::read(&mut input).map_err(broken)? {
            let replies: Vec<Message> = match message {
                Ok(Message::Notification(it)) if it.method == "exit" => break,
                Ok(Message::Notification(it)) => server.notice(&it),
                Ok(Message::Request(it)) => vec![Message::from(match server.answer(&it) {
                    Ok(result) => Response::new_ok(it.id, result),
                    Err((code, message)) => Response::new_err(it.id, code as i32, message),
                })],
                Ok(Message::Response(_)) => continue,
                Err(refusal) => {
                    transport::write(&mut output, &refusal).map_err(broken)?;
                    continue;
                }
            };
            replies.iter().try_for_each(|reply| reply.write(&mut output)).map_err(broken)?;
        }
        Ok(server.is_shut_down.into())
    }
}

impl Server {
    /// Takes in a change, and gives the diagnostics that it bears on.
    fn notice(&mut self, Notification { method, params }: &Notification) -> Vec<Message> {
        if method == "workspace/didChangeWatchedFiles" {
            return self.diagrams.keys().map(|uri| self.publish(uri, None)).collect();
        }
        let version = params["textDocument"].get("version");
        Vec::from_iter(self.change(method, params).map(|uri| self.publish(uri, version)))
    }

    /// Gives the address of the document that has changed, if one has.
    fn change<'a>(&mut self, method: &str, params: &'a Value) -> Option<&'a str> {
        let document = &params["textDocument"];
        let uri = document["uri"].as_str().filter(|_| self.is_initialized)?;
        match method {
            "textDocument/didOpen" => {
                let language = document["languageId"].as_str().unwrap_or_default();
                self.open(uri, language, document["text"].as_str()?);
            }
            "textDocument/didChange" => {
                let text = params["contentChanges"].as_array()?.last()?["text"].as_str()?;
                let language = if self.documents.contains_key(uri) { "diagrammar" } else { "" };
                match self.diagrams.get_mut(uri) {
                    Some(diagrams) => text.clone_into(&mut diagrams.text),
                    None => self.open(uri, language, text),
                }
            }
            "textDocument/didClose" => self.close(uri),
            _ => return None,
        }
        Some(uri)
    }

    fn open(&mut self, uri: &str, language: &str, text: &str) {
        self.close(uri);
        match Diagrams::new(uri, language, text) {
            Some(diagrams) => _ = self.diagrams.insert(uri.to_owned(), diagrams),
            None => _ = self.documents.insert(uri.to_owned(), Document::new(uri, text)),
        }
    }

    fn close(&mut self, uri: &str) {
        self.documents.remove(uri);
        self.diagrams.remove(uri);
    }

    fn publish(&self, uri: &str, version: Option<&Value>) -> Message {
        let of_language = self.documents.get(uri).map(answers::diagnostics);
        let diagnostics = of_language.or_else(|| self.diagrams.get(uri).map(Diagrams::diagnostics));
        let mut published = json!({"uri": uri, "diagnostics": diagnostics.unwrap_or_default()});
        if let Some(version) = version {
            published["version"] = version.clone();
        }
        Notification::new("textDocument/publishDiagnostics".to_owned(), published).into()
    }

    fn answer(&mut self, Request { method, params, .. }: &Request) -> Result<Value, Refusal> {
        if self.is_shut_down {
            return Err((ErrorCode::InvalidRequest, "The server has been shut down.".to_owned()));
        }
        if method == "initialize" {
            let snippets = "/capabilities/textDocument/completion/completionItem/snippetSupport";
            self.understands_snippets = params.pointer(snippets) == Some(&Value::Bool(true));
            self.is_initialized = true;
            return Ok(answers::capabilities());
        }
        if !self.is_initialized {
            return Err((
                ErrorCode::ServerNotInitialized,
                "The server is not initialized.".to_owned(),
            ));
        }
        let invalid = |message: &str| (ErrorCode::InvalidParams, message.to_owned());
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let document =
            || self.documents.get(uri).ok_or_else(|| invalid("That document is not open."));
        let offset = || {
            document()?
                .offset(&params["position"])
                .ok_or_else(|| invalid("The request has no position."))
        };
        Ok(match &**method {
            // The editor asks the same of every file, and a diagram has only diagnostics.
            _ if self.diagrams.contains_key(uri) => Value::Null,
            "shutdown" => {
                self.is_shut_down = true;
                Value::Null
            }
            "textDocument/completion" => {
                answers::completions(document()?, offset()?, self.understands_snippets)
            }
            "textDocument/hover" => answers::hover(document()?, offset()?),
            "textDocument/definition" => answers::definition(document()?, offset()?),
            "textDocument/references" => answers::references(
                document()?,
                offset()?,
                params["context"]["includeDeclaration"] == true,
            ),
            "textDocument/prepareRename" => answers::name(document()?, offset()?),
            "textDocument/rename" => {
                let name = params["newName"].as_str().unwrap_or_default();
                answers::rename(document()?, offset()?, name)
                    .map_err(|error| (ErrorCode::RequestFailed, error.to_string()))?
            }
            "textDocument/documentSymbol" => answers::symbols(document()?),
            "textDocument/semanticTokens/full" => answers::semantic_tokens(document()?),
            _ => {
                return Err((
                    ErrorCode::MethodNotFound,
                    format!("The server does not answer {method:?}."),
                ));
            }
        })
    }
}
