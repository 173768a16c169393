//! Answers that all files share, for as long as the survey stays the same.

use std::hash::Hash;
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use crate::model::survey::Survey;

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
