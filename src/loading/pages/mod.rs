//! Pages in a browser, for `theme verify`.
//!
//! `list` names the pages and `themes` says how to switch them. `visit` takes one `Session` through
//! every theme and state. What it finds is traced to a declaration by `trace`, and from there to a
//! line of the project by `sources`.

mod changes;
mod list;
mod session;
mod sources;
pub mod themes;
mod trace;
mod visit;

pub use list::{Page, Requested, list};
pub use sources::Sources;
pub use visit::{Plan, Task, Visit, visit};
