//! The language does not allow `var()` here: the front end found an obstacle.

use super::Placement;
use crate::judging::context::Context;
use crate::judging::memo::LastAnswer;
use crate::model::syntax::{Obstacle, Site};
use crate::model::withheld::Withheld;

#[derive(Default)]
struct ObstacleCache(LastAnswer<Option<Obstacle>>);

pub fn check(placement: &Placement) -> Option<Withheld> {
    obstacle(placement.context, placement.site).map(Withheld::Syntax)
}

pub fn obstacle(context: &Context, site: &Site) -> Option<Obstacle> {
    if site.obstacle.is_some() {
        return site.obstacle;
    }
    context.cache::<ObstacleCache>().0.get(site.node, || {
        super::preprocessed::obstacle(context, site.node)
            .or_else(|| context.sheet.declaration_obstacle(site.node))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::judging::safety::testing::Case;

    #[test]
    fn an_obstacle_in_the_value_or_the_declaration_counts() {
        Case::scss("a { color: darken(#111, 5%) }").gives(check, "needs the colour at build time");
        Case::css("a { border: solid solid #111 }").gives(check, "browsers may drop");
        Case::css("a { border: 1px solid #111 }").passes(check);
    }
}
