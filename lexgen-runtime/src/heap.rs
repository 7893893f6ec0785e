//! The names that the runtime takes from `alloc`.

extern crate alloc;

#[doc(no_inline)]
pub use self::alloc::{
    borrow::{Cow, ToOwned},
    boxed::Box,
    collections::BTreeMap,
    rc::Rc,
    string::String,
    vec::Vec,
};

/// A pointer that clones of a lexer share. It is atomic wherever the target allows, so that lexers can be sent.
#[cfg(target_has_atomic = "ptr")]
pub type Shared<T> = alloc::sync::Arc<T>;

/// A pointer that clones of a lexer share.
#[cfg(not(target_has_atomic = "ptr"))]
pub type Shared<T> = alloc::rc::Rc<T>;
