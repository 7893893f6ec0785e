//! The editor at the other end.

use super::addresses::Spellings;
use super::connection::send;
use lsp_server::{Message, Notification, Request};
use lsp_types::notification::{self, PublishDiagnostics, ShowMessage};
use lsp_types::request::{Request as _, SemanticTokensRefresh};
use lsp_types::{ClientCapabilities, Diagnostic, MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri};
use std::sync::mpsc::Receiver;

pub struct Client {
    pub messages: Receiver<Message>,
    pub spellings: Spellings,
    can_refresh: bool,
    /// How many requests it has been sent.
    requests: i32,
}

impl Client {
    pub fn new(messages: Receiver<Message>, capabilities: ClientCapabilities) -> Self {
        let can_refresh = capabilities.workspace.and_then(|it| it.semantic_tokens?.refresh_support).unwrap_or(false);
        Self { messages, spellings: Spellings::default(), can_refresh, requests: 0 }
    }

    fn notify<N: notification::Notification>(&self, parameters: N::Params) {
        let mut notification = Notification::new(N::METHOD.to_owned(), parameters);
        self.spellings.restore(&mut notification.params);
        send(notification);
    }

    pub fn publish(&self, uri: &Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri.clone(), diagnostics, version));
    }

    pub fn warn(&self, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
    }

    /// Tells it to ask for all semantic tokens again.
    pub fn refresh(&mut self) {
        if self.can_refresh {
            self.requests += 1;
            send(Request::new(self.requests.into(), SemanticTokensRefresh::METHOD.to_owned(), ()));
        }
    }
}
