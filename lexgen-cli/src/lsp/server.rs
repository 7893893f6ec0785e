//! Takes the editor's messages, one at a time.

use super::addresses::path_of;
use super::client::Client;
use super::connection::{is_exit, refuse, respond};
use super::document::Document;
use super::specs::{self, OpenSpec};
use super::watch::Watch;
use crate::spec::Reader;
use lexgen_core::Spec;
use lexgen_core::toolbox::Highlighter;
use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::notification::{
    self, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Notification as _,
};
use lsp_types::request::{
    self, GotoDefinition, HoverRequest, Request as _, SemanticTokensFullDeltaRequest, SemanticTokensFullRequest,
    SemanticTokensRangeRequest, Shutdown,
};
use lsp_types::{TextDocumentItem, Uri};
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

/// A spec is checked once typing has paused for this long.
const PAUSE: Duration = Duration::from_millis(50);
/// How often the spec's files are read while the editor is silent.
const POLLING: Duration = Duration::from_millis(250);

/// Why the server has stopped working with its highlighter.
pub enum Next {
    Spec(Box<Spec>),
    Exit { was_shut_down: bool },
}

enum Received {
    Message(Message),
    Silence,
    Disconnected,
}

/// A file that the editor has open. It has `spec` if it is one.
struct Open {
    document: Document,
    /// Whether it is in the server's language.
    is_highlighted: bool,
    spec: Option<OpenSpec>,
}

pub struct Server<'a> {
    client: Client,
    reader: &'a Reader,
    watch: Option<Watch>,
    /// By their addresses.
    open: BTreeMap<String, Open>,
    /// The message that was at hand when the spec changed. It is handled once the new highlighter is at work.
    waiting: Option<Message>,
    was_shut_down: bool,
}

/// Answers a request whose method is `R`.
fn answer<R: request::Request, A: Serialize>(request: Request, work: impl FnOnce(R::Params) -> Option<A>) {
    match serde_json::from_value(request.params) {
        Ok(parameters) => respond(&request.id, &work(parameters)),
        Err(error) => refuse(request.id, ErrorCode::InvalidParams, error.to_string()),
    }
}

/// A notification has no answer, so one that is malformed can only be dropped.
fn parameters<N: notification::Notification>(notification: Notification) -> Option<N::Params> {
    serde_json::from_value(notification.params).ok()
}

impl<'a> Server<'a> {
    pub fn new(client: Client, spec: Option<&Path>, reader: &'a Reader) -> Self {
        Self { client, reader, watch: spec.map(Watch::new), open: BTreeMap::new(), waiting: None, was_shut_down: false }
    }

    /// There is no `highlighter` as long as the spec has never been good.
    pub fn run(&mut self, highlighter: Option<&Highlighter>) -> Next {
        if let Some(highlighter) = highlighter.filter(|_| !self.open.is_empty()) {
            self.open.values_mut().for_each(|open| open.scan(highlighter, &self.client));
            self.client.refresh();
        }
        loop {
            let message = match self.receive() {
                Received::Message(message) => Some(message),
                Received::Silence => None,
                Received::Disconnected => return Next::Exit { was_shut_down: self.was_shut_down },
            };
            // An edit needs no new spec, and a spec that is being typed is not read at each key.
            let is_edit =
                matches!(&message, Some(Message::Notification(it)) if it.method == DidChangeTextDocument::METHOD);
            if let Some(spec) = (!is_edit).then(|| self.poll()).flatten() {
                self.waiting = message;
                return Next::Spec(Box::new(spec));
            }
            match message {
                None => self.check_specs(),
                Some(Message::Request(request)) => self.request(request),
                Some(message) if is_exit(&message) => {
                    return Next::Exit { was_shut_down: self.was_shut_down };
                }
                Some(Message::Notification(notification)) => _ = self.notification(notification, highlighter),
                Some(Message::Response(_)) => {}
            }
        }
    }

    /// Waits for the next message, but only until there is other work to do.
    fn receive(&mut self) -> Received {
        if let Some(message) = self.waiting.take() {
            return Received::Message(message);
        }
        let is_typing = self.open.values().any(|open| open.spec.as_ref().is_some_and(|spec| !spec.is_checked));
        match self.client.messages.recv_timeout(if is_typing { PAUSE } else { POLLING }) {
            Ok(message) => Received::Message(message),
            Err(RecvTimeoutError::Timeout) => Received::Silence,
            Err(RecvTimeoutError::Disconnected) => Received::Disconnected,
        }
    }

    /// The spec of the server's language, if it has changed and is good.
    fn poll(&mut self) -> Option<Spec> {
        let open = self.open.values().find(|open| open.spec.is_some()).map(|open| &open.document);
        self.watch.as_mut()?.poll(open, self.reader, &self.client)
    }

    fn check_specs(&mut self) {
        for Open { document, spec, .. } in self.open.values_mut() {
            if let Some(spec) = spec.as_mut().filter(|spec| !spec.is_checked) {
                self.client.publish(&document.uri, Some(document.version), spec.check(document, self.reader));
            }
        }
    }

    fn get(&mut self, uri: &Uri) -> Option<&mut Open> {
        self.open.get_mut(uri.as_str())
    }

    fn request(&mut self, mut request: Request) {
        self.client.spellings.escape(&mut request.params);
        match request.method.as_str() {
            _ if self.was_shut_down => {
                refuse(request.id, ErrorCode::InvalidRequest, "the server has been shut down".to_owned())
            }
            Shutdown::METHOD => {
                self.was_shut_down = true;
                respond(&request.id, &());
            }
            SemanticTokensFullRequest::METHOD => answer::<SemanticTokensFullRequest, _>(request, |asked| {
                Some(self.get(&asked.text_document.uri)?.document.all_tokens())
            }),
            SemanticTokensFullDeltaRequest::METHOD => answer::<SemanticTokensFullDeltaRequest, _>(request, |asked| {
                Some(self.get(&asked.text_document.uri)?.document.changed_tokens(&asked.previous_result_id))
            }),
            SemanticTokensRangeRequest::METHOD => answer::<SemanticTokensRangeRequest, _>(request, |asked| {
                Some(self.get(&asked.text_document.uri)?.document.tokens_in(asked.range))
            }),
            HoverRequest::METHOD => answer::<HoverRequest, _>(request, |asked| {
                self.check_specs();
                let place = asked.text_document_position_params;
                let open = self.get(&place.text_document.uri)?;
                open.spec.as_ref()?.hover(&open.document, place.position)
            }),
            GotoDefinition::METHOD => answer::<GotoDefinition, _>(request, |asked| {
                let (place, reader) = (asked.text_document_position_params, self.reader);
                let open = self.get(&place.text_document.uri).filter(|open| open.spec.is_some())?;
                let mut found =
                    serde_json::to_value(specs::definitions(&open.document, place.position, reader)?).ok()?;
                self.client.spellings.restore(&mut found);
                Some(found)
            }),
            other => refuse(request.id, ErrorCode::MethodNotFound, format!("there is no method {other}")),
        }
    }

    fn notification(&mut self, mut notification: Notification, highlighter: Option<&Highlighter>) -> Option<()> {
        self.client.spellings.escape(&mut notification.params);
        match notification.method.as_str() {
            DidOpenTextDocument::METHOD => {
                self.add(parameters::<DidOpenTextDocument>(notification)?.text_document, highlighter)
            }
            DidChangeTextDocument::METHOD => {
                let edit = parameters::<DidChangeTextDocument>(notification)?;
                let open = self.open.get_mut(edit.text_document.uri.as_str())?;
                open.document.version = edit.text_document.version;
                open.document.change(edit.content_changes, highlighter);
                open.spec.iter_mut().for_each(|spec| spec.is_checked = false);
                open.publish_errors(&self.client);
            }
            // Another spec may include the file.
            DidSaveTextDocument::METHOD => {
                self.open.values_mut().filter_map(|open| open.spec.as_mut()).for_each(|spec| spec.is_checked = false);
            }
            DidCloseTextDocument::METHOD => {
                let uri = parameters::<DidCloseTextDocument>(notification)?.text_document.uri;
                self.open.remove(uri.as_str());
                self.client.publish(&uri, None, Vec::new());
            }
            _ => {}
        }
        Some(())
    }

    fn add(&mut self, item: TextDocumentItem, highlighter: Option<&Highlighter>) {
        let (is_spec, is_highlighted) = match &self.watch {
            Some(watch) if watch.is_spec(&item.uri) => (true, false),
            Some(_) => (false, true),
            None => (true, path_of(&item.uri).extension().is_none_or(|extension| extension != "rs")),
        };
        let mut open = Open { document: Document::new(item), is_highlighted, spec: is_spec.then(OpenSpec::default) };
        highlighter.into_iter().for_each(|highlighter| open.scan(highlighter, &self.client));
        self.open.insert(open.document.uri.as_str().to_owned(), open);
    }
}

impl Open {
    fn scan(&mut self, highlighter: &Highlighter, client: &Client) {
        if self.is_highlighted {
            self.document.scan(highlighter);
            self.publish_errors(client);
        }
    }

    /// Sends the lexical errors. For a spec it sends nothing, since they would replace the findings of its check.
    fn publish_errors(&self, client: &Client) {
        if self.spec.is_none() {
            client.publish(&self.document.uri, Some(self.document.version), self.document.errors());
        }
    }
}
