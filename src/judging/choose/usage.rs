//! The evidence at the place where a colour is used.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use super::block::{Block, Names};
use super::vocabulary::{Word, words};
use crate::base::color::Color;
use crate::judging::context::Context;
use crate::model::role::Role;
use crate::model::survey::{self, ByRole, Place, Surroundings, Survey, Use, Written};
use crate::model::syntax::{NodeId, Site};
use crate::model::theme::{Theme, TokenId};

pub struct Usage<'a> {
    pub property: &'a str,
    /// `None` where only names are to count.
    pub(super) survey: Option<&'a Survey>,
    /// How often the project uses any of the theme's colours in each role.
    pub(super) token_uses: ByRole,
    pub(super) place: Option<Place>,
    pub(super) color: Option<Color>,
    /// It is in a shadow without blur, which draws a border.
    pub(super) is_ring: bool,
    node: NodeId,
    /// Where to read the block from. Most colours have one token, and never need it.
    context: Option<&'a Context<'a>>,
    block: OnceCell<Rc<Block>>,
    /// The words that speak for a token here.
    mentioned: OnceCell<Vec<Word>>,
}

impl<'a> Usage<'a> {
    pub fn at(context: &'a Context<'a>, site: &'a Site, property: &'a str) -> Self {
        let (sheet, file) = (context.sheet, context.file_name);
        let place = Role::of_property(property).map(|role| {
            let block = sheet.node(site.node).parent;
            let component = context.component.get(block, || Place::component(sheet, site.node));
            Place { role, file, component }
        });
        Self {
            property,
            survey: Some(context.project.survey()),
            token_uses: context.project.survey().uses_by_role(context.theme),
            place,
            color: site.color(),
            is_ring: survey::is_ring(sheet, site.node, site.span, property),
            node: site.node,
            context: Some(context),
            block: OnceCell::new(),
            mentioned: OnceCell::new(),
        }
    }

    /// A use of which nothing is known but its role.
    pub(super) fn in_role(survey: &'a Survey, theme: &Theme, role: Option<Role>) -> Self {
        let nowhere = survey::Name::of("\0");
        Self {
            property: if role == Some(Role::Text) { "color" } else { "" },
            survey: Some(survey),
            token_uses: survey.uses_by_role(theme),
            place: role.map(|role| Place { role, file: nowhere, component: nowhere }),
            color: None,
            is_ring: false,
            node: 0,
            context: None,
            block: OnceCell::new(),
            mentioned: OnceCell::new(),
        }
    }

    /// A place where the project uses a token, as it would be seen with a literal there.
    pub(super) fn surveyed(usage: &'a Use) -> Self {
        Self {
            property: &usage.property,
            survey: None,
            token_uses: ByRole::default(),
            place: Some(usage.place),
            color: None,
            is_ring: usage.is_ring,
            node: usage.node,
            context: None,
            block: OnceCell::from(Rc::new(Block::new(usage.surroundings.clone()))),
            mentioned: OnceCell::new(),
        }
    }

    pub fn role(&self) -> Option<Role> {
        self.place.map(|place| place.role)
    }

    fn block(&self) -> Option<&Block> {
        if let Some(context) = self.context {
            let id = context.sheet.node(self.node).parent;
            let read = || Rc::new(Block::new(Arc::new(Surroundings::of(context.sheet, id))));
            self.block.get_or_init(|| context.block.get(id, read));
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

    pub(super) fn mentions_a_status(&self) -> bool {
        self.mentioned.get_or_init(|| self.mentioned_words()).iter().any(|word| word.is_status)
    }

    /// An inverted component swaps its text and background colours.
    pub(super) fn is_inverted(&self) -> bool {
        static WORDS: LazyLock<[Word; 2]> = LazyLock::new(|| ["dark", "inverse"].map(Word::of));
        WORDS.iter().any(|&word| self.mentions(word))
    }

    fn mentioned_words(&self) -> Vec<Word> {
        let is_telling = self.property.starts_with("--") || self.property.starts_with("outline");
        let mut mentioned: Vec<Word> =
            if is_telling { words(self.property).collect() } else { Vec::new() };
        mentioned.extend(self.block().iter().flat_map(|block| &block.usual_words));
        mentioned
    }

    /// For each other colour in the block: its role, and the tokens that it is or may be.
    pub(super) fn neighbours(&self, theme: &Theme) -> Vec<(Option<Role>, Vec<TokenId>)> {
        let colors = self.block().map_or(&[][..], |block| &block.surroundings.colors);
        let mut all = Vec::new();
        for (_, role, written) in colors.iter().filter(|(node, ..)| *node != self.node) {
            let tokens = match written {
                Written::Literal(color) => theme.with_color(*color).to_vec(),
                Written::Variable(name) => Vec::from_iter(theme.id(name).filter(|&id| {
                    theme.tokens[id].paint(crate::model::theme::REFERENCE).is_some()
                })),
            };
            all.push((*role, tokens));
        }
        all
    }
}
