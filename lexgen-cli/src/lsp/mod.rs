//! The language server, on standard input and output.
//!
//! It has one language, whose files get semantic tokens: that of the spec which it is given, or else that of `.lex` files.
//! A spec that is open gets findings, definitions and examples.

mod client;
mod document;
mod positions;
mod server;
mod specs;
mod watch;

use crate::io::{Failure, Outcome, open};
use crate::spec::Reader;
use client::Client;
use lexgen_core::Spec;
use lexgen_core::toolbox::{CLASSES, Highlighter};
use lsp_server::{Connection, ProtocolError};
use lsp_types::{
    HoverProviderCapability, InitializeResult, OneOf, PositionEncodingKind, SemanticTokenType,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::json;
use server::{Next, Server};
use std::path::Path;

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

fn greet(connection: Connection) -> Result<Client, ProtocolError> {
    let (id, mut parameters) = connection.initialize_start()?;
    let server_info =
        Some(ServerInfo { name: "lexgen".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) });
    connection.initialize_finish(id, json!(InitializeResult { capabilities: capabilities(), server_info }))?;
    let wishes = parameters.get_mut("capabilities").and_then(|wishes| serde_json::from_value(wishes.take()).ok());
    Ok(Client::new(connection, wishes.unwrap_or_default()))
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
    let (connection, threads) = Connection::stdio();
    let client =
        greet(connection).map_err(|error| Failure::Other(format!("the editor has not started a session: {error}")))?;
    let mut server = Server::new(client, path, reader);
    let was_shut_down = loop {
        let highlighter = spec.as_ref().map(Highlighter::new).transpose()?;
        match server.run(highlighter.as_ref()) {
            Next::Spec(new) => spec = Some(*new),
            Next::Exit { was_shut_down } => break was_shut_down,
        }
    };
    drop(server);
    threads.join().map_err(|error| Failure::Other(format!("the connection to the editor has failed: {error}")))?;
    Ok(was_shut_down)
}
