//! Where the description of a rule keeps its lists.
//!
//! A rule is described once, in this crate's types. In a scanner the description is a constant. The generator builds the same
//! types on the heap, prints them, and lets its interpreter run them.

use super::prelude::*;

/// A kind of reference.
pub trait Storage: Sized + 'static {
    /// A reference to a part of a description.
    type Ref<T: ?Sized + 'static>: Deref<Target = T>;
}

/// The storage of generated code.
pub struct Constant;

impl Storage for Constant {
    type Ref<T: ?Sized + 'static> = &'static T;
}
