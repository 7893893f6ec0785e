//! The storage in which the generator builds the runtime's descriptions of rules.

use lexgen_runtime::storage::Storage;
use std::rc::Rc;

/// Keeps each part of a description behind a counted reference.
pub struct Counted;

impl Storage for Counted {
    type Ref<T: ?Sized + 'static> = Rc<T>;
}
