//! Themes that are told apart by their files: `light.css` and `dark.css`, each with a `:root`.

use rustc_hash::FxHashSet;

use super::classify::{Purpose, Target};
use crate::model::theme::Scheme;

/// For each file that gives the tokens of the others new values, the scheme in its name.
pub fn schemes(targets: &[Target], names: &[&str]) -> Vec<Option<Scheme>> {
    let mut schemes: Vec<Option<Scheme>> = names.iter().map(|name| Scheme::in_name(name)).collect();
    let mut in_base = vec![FxHashSet::<&str>::default(); names.len()];
    let (mut in_dark, mut in_others) = (FxHashSet::<&str>::default(), FxHashSet::default());
    for target in targets.iter().filter(|target| target.purpose == Purpose::Base) {
        let source = target.block.source;
        let side =
            if schemes[source] == Some(Scheme::Dark) { &mut in_dark } else { &mut in_others };
        for declaration in &target.block.declarations {
            in_base[source].insert(&declaration.name);
            side.insert(&declaration.name);
        }
    }
    for (scheme, own) in schemes.iter_mut().zip(&in_base) {
        let others = if *scheme == Some(Scheme::Dark) { &in_others } else { &in_dark };
        let again = own.intersection(others).count();
        if again == 0 || 2 * again < own.len() {
            *scheme = None;
        }
    }
    schemes
}

/// Makes the base of each such file a theme. Gives the order to read the files in: shared ones,
/// then those themes, then files with themes inside.
pub fn separate(targets: &mut [Target], schemes: &[Option<Scheme>]) -> Vec<usize> {
    let mut stages = vec![0; schemes.len()];
    for target in targets {
        let source = target.block.source;
        match (&target.purpose, schemes[source]) {
            (Purpose::Base, Some(scheme)) => {
                target.purpose = Purpose::Theme(vec![scheme.name().to_owned()]);
                stages[source] = stages[source].max(1);
            }
            (Purpose::Theme(_), _) => stages[source] = 2,
            _ => {}
        }
    }
    let mut order = Vec::from_iter(0..schemes.len());
    order.sort_by_key(|&source| stages[source]);
    order
}
