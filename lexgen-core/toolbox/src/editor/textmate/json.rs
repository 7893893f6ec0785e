//! Builds the objects of a TextMate grammar field by field.

use serde_json::{Map, Value};

/// An object without fields.
pub(super) fn object() -> Value {
    Value::Object(Map::new())
}

pub(super) trait With {
    /// This object with one more field, unless its value is an empty list or object.
    fn with(self, name: impl ToString, value: impl Into<Value>) -> Self;
}

impl With for Value {
    fn with(mut self, name: impl ToString, value: impl Into<Value>) -> Self {
        let value = value.into();
        if !value.as_array().is_some_and(Vec::is_empty) && !value.as_object().is_some_and(Map::is_empty) {
            self[name.to_string()] = value;
        }
        self
    }
}
