//! The names that the runtime takes from `core`. The user's crate may have switched the standard prelude off, and a glob
//! import of that prelude would make its macros ambiguous.

#[doc(no_inline)]
pub use ::core::{
    clone::Clone,
    cmp::{Eq, Ord, PartialEq},
    convert::{AsRef, From, Into},
    default::Default,
    fmt,
    iter::{DoubleEndedIterator, Extend, IntoIterator, Iterator},
    marker::{Copy, PhantomData, Send, Sized, Sync},
    mem,
    ops::{Deref, DerefMut, Drop, Fn, FnMut, FnOnce, Range},
    option::Option::{self, None, Some},
    result::Result::{self, Err, Ok},
};
