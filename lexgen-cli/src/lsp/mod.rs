//! The language server, on standard input and output.
//!
//! It has one language, whose files get semantic tokens: that of the spec which it is given, or else that of `.lex` files.
//! A spec that is open gets findings, definitions and examples.

mod addresses;
mod client;
mod connection;
mod document;
mod framing;
mod positions;
mod server;
mod specs;
mod watch;

use crate::io::{Failure, Outcome, open};
use crate::spec::Reader;
use client::Client;
use lexgen_core::Spec;
use lexgen_core::toolbox::{CLASSES, Highlighter};
use lsp_server::{ErrorCode, Message};
use lsp_types::request::{Initialize, Request as _};
use lsp_types::{
    HoverProviderCapability, InitializeResult, OneOf, PositionEncodingKind, SemanticTokenType,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};
use server::{Next, Server};
use std::path::Path;
use std::sync::mpsc::Receiver;

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let token_types = CLASSES.iter().map(|class| SemanticTokenType::new(class)).collect();
    let tokens = SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types, token_modifiers: Vec::new() },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(sync.into()),
        semantic_tokens_provider: Some(tokens.into()),
        definition_provider: Some(OneOf::Left(true)),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        ..Default::default()
    }
}

/// Waits for `initialize` and answers it, unless the editor leaves before that.
fn greet(messages: Receiver<Message>) -> Option<Client> {
    let mut request = loop {
        match messages.recv().ok()? {
            Message::Request(request) if request.method == Initialize::METHOD => break request,
            Message::Request(early) => {
                let reason = "the first request has to be `initialize`".to_owned();
                connection::refuse(early.id, ErrorCode::ServerNotInitialized, reason);
            }
            Message::Notification(_) | Message::Response(_) => {}
        }
    };
    let server_info =
        Some(ServerInfo { name: "lexgen".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) });
    connection::respond(&request.id, &InitializeResult { capabilities: capabilities(), server_info });
    let wishes = request.params.get_mut("capabilities").and_then(|wishes| serde_json::from_value(wishes.take()).ok());
    Some(Client::new(messages, wishes.unwrap_or_default()))
}

/// Serves until the editor says `exit`. As the protocol has it, that is a success only after `shutdown`.
pub fn serve(path: Option<&Path>, reader: &Reader) -> Outcome {
    let mut spec: Option<Spec> = match path {
        Some(path) if path == Path::new("-") => {
            return Err(Failure::Other("standard input is for the editor, so the spec has to be a file".to_owned()));
        }
        Some(path) => open(path).map(|_| None)?,
        None => Some(Spec::parse("lex.lex", include_str!("lex.lex"))?),
    };
    let (messages, listener) = connection::listen();
    let client = greet(messages).ok_or_else(|| Failure::Other("the editor has not started a session".to_owned()))?;
    let mut server = Server::new(client, path, reader);
    let was_shut_down = loop {
        let highlighter = spec.as_ref().map(Highlighter::new).transpose()?;
        match server.run(highlighter.as_ref()) {
            Next::Spec(new) => spec = Some(*new),
            Next::Exit { was_shut_down } => break was_shut_down,
        }
    };
    if let Ok(Err(error)) = listener.join() {
        return Err(Failure::Other(format!("the connection to the editor has failed: {error}")));
    }
    Ok(was_shut_down)
}
