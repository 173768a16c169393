//! The evidence at the place where a colour is used.

use std::cell::OnceCell;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::block::{Names, SelectorWords};
use super::vocabulary::{Word, words};
use crate::base::color::Color;
use crate::judging::context::Context;
use crate::judging::memo::LastAnswer;
use crate::model::role::Role;
use crate::model::survey::{self, Name, Place, Surroundings, Use, Written};
use crate::model::syntax::{NodeId, Site};
use crate::model::theme::{REFERENCE, Theme};

#[derive(Default)]
struct BlockCache(LastAnswer<Rc<SelectorWords>>);

#[derive(Default)]
struct ComponentCache(LastAnswer<Name>);

pub struct Usage<'a> {
    pub property: &'a str,
    pub(super) place: Option<Place>,
    /// It is in a shadow without blur, which draws a border.
    pub(super) is_ring: bool,
    tolerance: f32,
    file: &'a Path,
    pub(super) node: NodeId,
    /// `None` for a place that the survey found. Many colours never need their block read.
    pub(super) context: Option<&'a Context<'a>>,
    block: OnceCell<Rc<SelectorWords>>,
    /// The words that speak for a token here.
    mentioned: OnceCell<Vec<Word>>,
    in_file_name: OnceCell<Vec<Word>>,
}

impl<'a> Usage<'a> {
    pub fn at(context: &'a Context<'a>, site: &'a Site, property: &'a str) -> Self {
        let (sheet, file) = (context.sheet, context.file_name);
        let place = Role::of_property(property).map(|role| {
            let block = sheet.node(site.node).parent;
            let component = context
                .cache::<ComponentCache>()
                .0
                .get(block, || Place::component(sheet, site.node));
            Place { role, file, component }
        });
        Self {
            place,
            is_ring: survey::is_ring(sheet, site.node, site.span, property),
            tolerance: context.settings.tolerance,
            file: context.file,
            node: site.node,
            context: Some(context),
            ..Self::nowhere(property, None)
        }
    }

    /// A place of which nothing is known but its property and role.
    pub(super) fn nowhere(property: &'a str, role: Option<Role>) -> Self {
        let nowhere = survey::Name::of("\0");
        Self {
            property,
            place: role.map(|role| Place { role, file: nowhere, component: nowhere }),
            is_ring: false,
            tolerance: 0.0,
            file: Path::new(""),
            node: 0,
            context: None,
            block: OnceCell::new(),
            mentioned: OnceCell::new(),
            in_file_name: OnceCell::new(),
        }
    }

    /// A place where the project uses a token, as it would be seen with a literal there.
    pub(super) fn surveyed(file: &'a Path, usage: &'a Use, tolerance: f32) -> Self {
        Self {
            place: Some(usage.place),
            is_ring: usage.is_ring,
            tolerance,
            file,
            node: usage.node,
            block: OnceCell::from(Rc::new(SelectorWords::new(usage.surroundings.clone()))),
            ..Self::nowhere(&usage.property, None)
        }
    }

    pub fn role(&self) -> Option<Role> {
        self.place.map(|place| place.role)
    }

    fn block(&self) -> Option<&SelectorWords> {
        if let Some(context) = self.context {
            let id = context.sheet.node(self.node).parent;
            let read =
                || Rc::new(SelectorWords::new(Arc::new(Surroundings::of(context.sheet, id))));
            self.block.get_or_init(|| context.cache::<BlockCache>().0.get(id, read));
        }
        self.block.get().map(Rc::as_ref)
    }

    /// Whether the names of at least half of the selectors in the list pass the test.
    pub(super) fn mostly(&self, test: impl Fn(&Names) -> bool) -> bool {
        self.block().is_some_and(|block| block.mostly(test))
    }

    /// Whether at least half of the selectors have the word. The name of a custom property, and
    /// `outline`, say as much as a selector does.
    #[inline]
    pub(super) fn mentions(&self, word: Word) -> bool {
        self.mentioned.get_or_init(|| self.mentioned_words()).contains(&word)
    }

    pub(super) fn mentions_a_state(&self) -> bool {
        self.mentioned.get_or_init(|| self.mentioned_words()).iter().any(|word| word.is_state)
    }

    /// `Button.vue` and `button/index.css` are both about a button.
    pub(super) fn file_mentions(&self, word: Word) -> bool {
        let read = || {
            let names = [self.file.file_stem(), self.file.parent().and_then(Path::file_name)];
            names.into_iter().filter_map(|name| name?.to_str()).flat_map(words).collect()
        };
        self.in_file_name.get_or_init(read).contains(&word)
    }

    /// Such as a video, or the gloss in a gradient.
    pub(super) fn is_often_unthemed(&self) -> bool {
        let mut mentioned = self.mentioned.get_or_init(|| self.mentioned_words()).iter();
        self.property == "background-image" || mentioned.any(|word| word.is_unthemed)
    }

    fn mentioned_words(&self) -> Vec<Word> {
        let is_telling = self.property.starts_with("--") || self.property.starts_with("outline");
        let mut mentioned: Vec<Word> =
            if is_telling { words(self.property).collect() } else { Vec::new() };
        mentioned.extend(self.block().iter().flat_map(|block| &block.usual_words));
        mentioned
    }

    /// The block's other colours in source order, each with its role. A token counts as its value.
    pub(super) fn neighbours(&self, theme: &Theme) -> Vec<(Option<Role>, Color)> {
        let tolerance = self.tolerance;
        let value = |written: &Written| match *written {
            // It counts as the token that it may become.
            Written::Literal(color) if tolerance > 0.0 => {
                let nearest = theme.nearest().around(color, tolerance, 1);
                Some(nearest.first().map_or(color, |&(near, _)| near))
            }
            Written::Literal(color) => Some(color),
            Written::Variable(ref name) => theme.token(name)?.paint(REFERENCE),
        };
        let colors = self.block().map_or(&[][..], |block| &block.surroundings.colors);
        let mut all = Vec::new();
        for (node, role, written) in colors.iter().filter(|(node, ..)| *node != self.node) {
            all.extend(value(written).map(|color| (*node, *role, color)));
        }
        all.sort_unstable();
        all.into_iter().map(|(_, role, color)| (role, color)).collect()
    }
}
