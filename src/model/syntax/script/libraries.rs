//! What the styling libraries' exports do, and which renderers have no `var()`.

use std::path::Path;

use oxc_ast::ast::{Expression, Statement};

use super::bindings::Export;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// It takes a CSS template, or style objects.
    Styles,
    /// It takes an element or a component, and gives something that takes styles.
    Styled,
    /// It takes a selector, and then styles.
    GlobalStyles,
    /// Angular's decorator, whose options have `styles`.
    Component,
    /// It joins class names. If it `merges`, a later class removes an earlier one for the same property.
    Classes { merges: bool },
}

/// An entry that ends in a slash stands for a whole scope. Any other also covers its subpaths.
fn is_among(module: &str, packages: &[&str]) -> bool {
    packages.iter().any(|package| {
        module
            .strip_prefix(package)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('/') || package.ends_with('/'))
    })
}

const CSS_IN_JS: [&str; 16] = [
    "styled-components",
    "@emotion/",
    "emotion",
    "@linaria/",
    "linaria",
    "goober",
    "lit",
    "lit-element",
    "lit-html",
    "@lit/",
    "@mui/",
    "@material-ui/",
    "react-jss",
    "jss",
    "tss-react",
    "styled-jsx",
];

pub fn purpose(Export { module, name }: &Export) -> Option<Purpose> {
    let is_from = |packages: &[&str]| is_among(module, packages);
    Some(match name.as_str() {
        "default"
            if is_from(&["styled-components", "@emotion/styled"])
                || (is_from(&CSS_IN_JS) && module.ends_with("/styled")) =>
        {
            Purpose::Styled
        }
        "styled" if is_from(&CSS_IN_JS) => Purpose::Styled,
        "default" | "global" | "resolve" if module == "styled-jsx/css" => Purpose::Styles,
        "default"
            if is_from(&CSS_IN_JS)
                && (module.ends_with("/makeStyles") || module.ends_with("/css")) =>
        {
            Purpose::Styles
        }
        "css" | "keyframes" | "createGlobalStyle" | "createGlobalStyles" | "injectGlobal"
        | "glob" | "styleMap" | "makeStyles" | "withStyles" | "createStyles"
        | "createUseStyles" | "createStyleSheet"
            if is_from(&CSS_IN_JS) =>
        {
            Purpose::Styles
        }
        "style" | "styleVariants" | "keyframes" | "recipe" if is_from(&["@vanilla-extract/"]) => {
            Purpose::Styles
        }
        "globalStyle" if is_from(&["@vanilla-extract/"]) => Purpose::GlobalStyles,
        "create" | "keyframes" if is_from(&["@stylexjs/stylex"]) => Purpose::Styles,
        "Component" if module == "@angular/core" => Purpose::Component,
        "default" if is_from(&["clsx", "classnames"]) => Purpose::Classes { merges: false },
        "clsx" | "cva" | "cx" | "twJoin"
            if is_from(&["clsx", "class-variance-authority", "cva", "tailwind-merge"]) =>
        {
            Purpose::Classes { merges: false }
        }
        "twMerge" | "tv" if is_from(&["tailwind-merge", "tailwind-variants"]) => {
            Purpose::Classes { merges: true }
        }
        // Projects define this one themselves, around tailwind-merge.
        "cn" => Purpose::Classes { merges: true },
        _ => return None,
    })
}

/// Its components hand `sx` and `style` on to the page.
pub fn takes_sx(module: &str) -> bool {
    is_among(module, &["@mui/", "@material-ui/"])
}

/// These draw on a canvas, and some of their objects have a `style` too.
pub fn draws_on_canvas(module: &str) -> bool {
    is_among(
        module,
        &[
            "pixi.js",
            "@pixi/",
            "konva",
            "fabric",
            "zrender",
            "echarts",
            "phaser",
            "paper",
            "three",
            "@antv/",
            "@react-three/",
            "react-konva",
            "@inlet/react-pixi",
            "mxgraph",
            "@maxgraph/",
        ],
    )
}

/// Whether a file that imports this renders without a browser's CSS, or without the page's theme.
pub fn lacks_variables(module: &str) -> bool {
    let packages = [
        "react-native",
        "expo",
        "@expo/",
        "@react-native/",
        "@react-navigation/",
        "nativewind",
        "twrnc",
        "styled-components/native",
        "styled-components/primitives",
        "@emotion/native",
        "@emotion/primitives",
        "@react-pdf/",
        "satori",
        "next/og",
        "@vercel/og",
        "react-email",
        "@react-email/",
        "jsx-email",
        "mjml",
        "mjml-react",
        "@faire/mjml-react",
        "nodemailer",
        "react-dom/server",
    ];
    is_among(module, &packages)
        || module.starts_with("expo-")
        || (module.starts_with("react-native-") && module != "react-native-web")
}

/// The same, by the file's name. A test's and a tool's config's colours are on no page either.
pub fn is_not_for_pages(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let endings = [".native", ".ios", ".android", ".test", ".spec", ".cy", ".config", ".conf"];
    endings.iter().any(|ending| stem.ends_with(ending))
        || ["opengraph-image", "twitter-image"].iter().any(|start| stem.starts_with(start))
        || (stem.starts_with('.') && stem.ends_with("rc"))
        || stem == "gatsby-config"
        || path.iter().any(|folder| folder == "__tests__" || folder == "__mocks__")
}

/// `test('title', () => {})` or `describe.only(…)`, which makes a test of a file of any name.
pub fn is_test_case(statement: &Statement) -> bool {
    let Statement::ExpressionStatement(statement) = statement else { return false };
    let Expression::CallExpression(call) = &statement.expression else { return false };
    let runner = match &call.callee {
        Expression::StaticMemberExpression(member) => &member.object,
        callee => callee,
    };
    let mut arguments = call.arguments.iter().filter_map(|argument| argument.as_expression());
    ["describe", "it", "test", "suite"].iter().any(|name| runner.is_specific_id(name))
        && arguments.any(Expression::is_function)
}
