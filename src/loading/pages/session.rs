//! A loaded page, and the questions that can be put to it.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use super::themes::Switch;
use crate::base::color::Color;
use crate::base::document::{items, text};
use crate::model::rendered::cascade::Cascade;
use crate::model::rendered::states::Subjects;
use crate::model::rendered::{NodeId, Rect, Rendering, STYLES, State};
use crate::output::verify::Screenshot;
use crate::platform::browser::Tab;

/// A laptop's window.
const WIDTH: f32 = 1280.0;
const HEIGHT: f32 = 900.0;
const TALLEST_SCREENSHOT: f32 = 8000.0;

const STRANGE: &str = "the browser's answer is not understood; update the browser";

pub struct Session<'a> {
    pub tab: Tab<'a>,
    pub facts: PageFacts,
    /// The id of the isolated world that page.js runs in.
    world: Json,
    preference: &'static str,
    canvas: Color,
    /// The nodes that are in a forced state.
    forced: Vec<Json>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PageFacts {
    pub has_tokens: bool,
    state_selectors: Vec<String>,
}

impl<'a> Session<'a> {
    pub fn start(
        tab: Tab<'a>,
        switches: &[Switch],
        added_theme: Option<&str>,
    ) -> Result<Self, String> {
        let mut session = Self {
            tab,
            facts: PageFacts::default(),
            world: Json::Null,
            preference: "",
            canvas: Color::WHITE,
            forced: Vec::new(),
        };
        let window = json!({ "width": WIDTH as u32, "height": HEIGHT as u32, "deviceScaleFactor": 1, "mobile": false });
        session.tab.call("Emulation.setDeviceMetricsOverride", window)?;
        session.prefer(switches[0].preference)?;
        session.tab.load()?;

        let world = json!({ "frameId": session.tab.frame(), "worldName": "huelint" });
        session.world =
            session.tab.call("Page.createIsolatedWorld", world)?["executionContextId"].take();
        session.evaluate(include_str!("page.js"), false)?;
        session.facts =
            session.ask("start", json!({ "themes": switches, "addedTheme": added_theme }))?;
        session.tab.call("DOM.getDocument", json!({ "depth": 0 }))?;
        session.tab.call("CSS.enable", json!({}))?;
        Ok(session)
    }

    fn evaluate(&mut self, code: &str, by_value: bool) -> Result<Json, String> {
        let call = json!({ "expression": code, "contextId": self.world, "awaitPromise": true, "returnByValue": by_value });
        let mut answer = self.tab.call("Runtime.evaluate", call).map_err(|cause| {
            match cause.contains("context") {
                true => "it went to another page while it was checked; name that page".to_owned(),
                false => cause,
            }
        })?;
        match answer.get("exceptionDetails") {
            Some(details) => {
                let cause =
                    text(&details["exception"]["description"]).lines().next().unwrap_or_default();
                Err(format!("it cannot be checked: {cause}"))
            }
            None => Ok(answer["result"].take()),
        }
    }

    /// Calls a function of page.js.
    pub fn ask<T: DeserializeOwned>(
        &mut self,
        function: &str,
        argument: Json,
    ) -> Result<T, String> {
        let mut result = self.evaluate(&format!("huelint.{function}({argument})"), true)?;
        serde_json::from_value(result["value"].take()).map_err(|_| STRANGE.to_owned())
    }

    /// The text at a URL, fetched as the page would fetch it, under the same rules.
    pub fn fetch(&mut self, url: &url::Url) -> Option<String> {
        let code = format!(
            "fetch({}, {{ signal: AbortSignal.timeout(5000) }}).then((own) => own.ok ? own.text() : null)",
            Json::from(url.as_str())
        );
        self.evaluate(&code, true).ok()?["value"].as_str().map(str::to_owned)
    }

    fn prefer(&mut self, scheme: &'static str) -> Result<(), String> {
        if std::mem::replace(&mut self.preference, scheme) != scheme {
            let features = json!([{ "name": "prefers-color-scheme", "value": scheme }]);
            self.tab.call("Emulation.setEmulatedMedia", json!({ "features": features }))?;
            // A script that follows the setting is told of it with the next frame.
            if !self.world.is_null() {
                self.evaluate("new Promise((done) => { requestAnimationFrame(done); setTimeout(done, 1000) })", true)?;
            }
        }
        Ok(())
    }

    /// Says whether the page ignored the switch, so that its tokens had to be set one by one.
    pub fn switch_to(&mut self, switches: &[Switch], index: usize) -> Result<bool, String> {
        self.prefer(switches[index].preference)?;
        let answer: Json = self.ask("switchTo", index.into())?;
        self.canvas = Color::parse(text(&answer["canvas"])).unwrap_or(Color::WHITE);
        Ok(answer["isForced"] == true)
    }

    pub fn render(&mut self) -> Result<Rendering, String> {
        let wanted = json!({ "computedStyles": STYLES, "includePaintOrder": true });
        let answer = self.tab.call("DOMSnapshot.captureSnapshot", wanted)?;
        let mut page = Rendering::read(answer, self.canvas).ok_or(STRANGE)?;
        let placeholders: Vec<([f32; 4], String, f32)> = self.ask("placeholders", Json::Null)?;
        for (bounds, color, opacity) in placeholders {
            let Some(color) = Color::parse(&color) else { continue };
            let faded = Color::from_unit(color.unit(), color.opacity() * opacity);
            page.add_placeholder(Rect::new(bounds), faded);
        }
        Ok(page)
    }

    /// Ends the state before, and says whether any element has a rule for this one.
    pub fn force(&mut self, state: State, page: &Rendering) -> Result<bool, String> {
        let subjects = Subjects::of(&self.facts.state_selectors).in_state(state, page);
        let ids = Vec::from_iter(subjects.iter().map(|(index, _)| page.elements[*index].id));
        let nodes = self.nodes(&ids)?;
        let call =
            |node: &Json, names: &[&str]| json!({ "nodeId": node, "forcedPseudoClasses": names });
        let mut calls = Vec::from_iter(self.forced.iter().map(|node| call(node, &[])));
        calls.extend(nodes.iter().zip(&subjects).map(|(node, (_, names))| call(node, names)));
        self.tab.call_each("CSS.forcePseudoState", calls)?;
        self.forced = nodes;
        Ok(!subjects.is_empty())
    }

    /// The numbers by which the protocol's CSS calls know these nodes.
    fn nodes(&mut self, ids: &[NodeId]) -> Result<Vec<Json>, String> {
        let answer = self
            .tab
            .call("DOM.pushNodesByBackendIdsToFrontend", json!({ "backendNodeIds": ids }))?;
        Ok(items(&answer["nodeIds"]).to_vec())
    }

    /// `None` if a script has removed the node.
    fn cascade_of(&mut self, node: &Json, pseudo: &str) -> Result<Option<Cascade>, String> {
        let answers =
            self.tab.call_each("CSS.getMatchedStylesForNode", vec![json!({ "nodeId": node })])?;
        Ok(answers.into_iter().flatten().next().map(|answer| match pseudo {
            "" => Cascade::read(&answer),
            name => Cascade::of_pseudo(&answer, name),
        }))
    }

    pub fn cascade(&mut self, id: NodeId) -> Result<Option<Cascade>, String> {
        let node = self.nodes(&[id])?.pop().unwrap_or_default();
        self.cascade_of(&node, "")
    }

    /// A placeholder is an element in the shadow root that the browser gives a form control.
    pub fn cascade_of_placeholder(&mut self, control: NodeId) -> Result<Option<Cascade>, String> {
        let whole = json!({ "backendNodeId": control, "pierce": true, "depth": -1 });
        let answers = self.tab.call_each("DOM.describeNode", vec![whole])?;
        let answer = answers.into_iter().flatten().next().unwrap_or_default();
        let parts = items(&answer["node"]["shadowRoots"][0]["children"]);
        let is_placeholder =
            |part: &&Json| items(&part["attributes"]).contains(&json!("placeholder"));
        match parts.iter().find(is_placeholder).and_then(|part| part["backendNodeId"].as_u64()) {
            Some(id) => self.cascade(id),
            None => Ok(None),
        }
    }

    /// For an element that page.js gave a number, or for its pseudo-element such as `before`.
    pub fn cascade_by_number(
        &mut self,
        number: u64,
        pseudo: &str,
    ) -> Result<Option<Cascade>, String> {
        let object = self.evaluate(&format!("huelint.element({number})"), false)?;
        let node = self.tab.call("DOM.requestNode", json!({ "objectId": object["objectId"] }))?;
        self.cascade_of(&node["nodeId"], pseudo)
    }

    pub fn screenshot(&mut self, mode: usize, size: Rect) -> Result<Screenshot, String> {
        let height = size.height().clamp(HEIGHT, TALLEST_SCREENSHOT);
        let clip = json!({ "x": 0, "y": 0, "width": WIDTH, "height": height, "scale": 1 });
        let wanted =
            json!({ "format": "webp", "quality": 70, "clip": clip, "captureBeyondViewport": true });
        let webp = text(&self.tab.call("Page.captureScreenshot", wanted)?["data"]).to_owned();
        Ok(Screenshot { mode, webp, area: Rect::new([0.0, 0.0, WIDTH, height]) })
    }
}
