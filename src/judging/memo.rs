//! Where the checks keep what they have worked out.
//!
//! A check declares a type of its own for that, and the context finds its one value by the type:
//!
//! ```text
//! #[derive(Default)]
//! struct MailCache(OnceCell<bool>);
//!
//! context.cache::<MailCache>().0.get_or_init(|| is_mail(context))
//! ```

use std::any::{Any, TypeId};
use std::cell::{OnceCell, RefCell};
use std::hash::{BuildHasher, Hash};
use std::sync::{OnceLock, PoisonError, RwLock};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::survey::Survey;
use crate::model::syntax::NodeId;

/// Well above the number of types that the code keeps. It does not depend on any input.
const SLOTS: usize = 64;

/// One value of each type, for one file.
pub struct FileCaches([OnceCell<Box<dyn Any>>; SLOTS]);

/// One value of each type, for all files and threads.
pub struct SharedCaches([OnceLock<Box<dyn Any + Send + Sync>>; SLOTS]);

impl Default for FileCaches {
    fn default() -> Self {
        Self([const { OnceCell::new() }; SLOTS])
    }
}

impl Default for SharedCaches {
    fn default() -> Self {
        Self([const { OnceLock::new() }; SLOTS])
    }
}

impl FileCaches {
    pub fn get<T: Any + Default>(&self) -> &T {
        find(|slot| self.0[slot].get_or_init(|| Box::new(T::default())).downcast_ref())
    }
}

impl SharedCaches {
    pub fn get<T: Any + Default + Send + Sync>(&self) -> &T {
        find(|slot| self.0[slot].get_or_init(|| Box::new(T::default())).downcast_ref())
    }
}

/// Starts at the slot that the type's hash picks, and goes on while other types have the slots.
fn find<'a, T: Any>(in_slot: impl Fn(usize) -> Option<&'a T>) -> &'a T {
    let first = FxBuildHasher.hash_one(TypeId::of::<T>()) as usize % SLOTS;
    (first..SLOTS).chain(0..first).find_map(in_slot).expect("there are more slots than types")
}

/// Answers that all files share, for as long as the survey stays the same.
pub struct Memo<K, V>(RwLock<(u64, FxHashMap<K, V>)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get(&self, survey: &Survey, key: K, work_out: impl FnOnce() -> V) -> V {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(answer) = known.1.get(&key).filter(|_| known.0 == survey.version) {
            return answer.clone();
        }
        drop(known);
        let answer = work_out();
        let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if known.0 != survey.version {
            *known = (survey.version, FxHashMap::default());
        }
        known.1.insert(key, answer.clone());
        answer
    }
}

/// The answer for the statement or block that was last asked about. Sites come in source order,
/// so those that share an answer follow one another.
pub struct LastAnswer<T>(RefCell<Option<(NodeId, T)>>);

impl<T> Default for LastAnswer<T> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<T: Clone> LastAnswer<T> {
    pub fn get(&self, node: NodeId, work_out: impl FnOnce() -> T) -> T {
        if let Some((known, answer)) = &*self.0.borrow()
            && *known == node
        {
            return answer.clone();
        }
        let answer = work_out();
        self.0.replace(Some((node, answer.clone())));
        answer
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn each_type_keeps_its_own_value() {
        let caches = FileCaches::default();
        caches.get::<Cell<u8>>().set(1);
        caches.get::<Cell<u16>>().set(2);
        assert_eq!((caches.get::<Cell<u8>>().get(), caches.get::<Cell<u16>>().get()), (1, 2));
        assert_eq!(caches.get::<Cell<u32>>().get(), 0);
    }
}
