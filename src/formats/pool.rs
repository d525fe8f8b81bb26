//! One copy of what many traces have in common.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

/// More values than the channels of any spread. A full pool starts afresh, to bound its memory.
const MOST_VALUES: usize = 1 << 17;

/// Values, by the keys that they were made from.
pub struct Pool<K, V> {
    values: HashMap<K, Arc<V>>,
}

impl<K: Eq + Hash, V> Pool<K, V> {
    pub fn new() -> Self {
        Self { values: HashMap::new() }
    }

    pub fn get(&mut self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        if self.values.len() >= MOST_VALUES {
            self.values.clear();
        }
        Arc::clone(self.values.entry(key).or_insert_with(|| Arc::new(make())))
    }
}

/// Shares a value among the traces that follow each other with it, as those of a shot do.
#[derive(Default)]
pub struct Latest<V> {
    value: Option<Arc<V>>,
}

impl<V: Default + PartialEq> Latest<V> {
    /// Nothing for a value that says nothing.
    pub fn share(&mut self, value: V) -> Option<Arc<V>> {
        if value == V::default() {
            return None;
        }
        if self.value.as_deref() != Some(&value) {
            self.value = Some(Arc::new(value));
        }
        self.value.clone()
    }
}
