//! The values that an expression can yield whole.
//!
//! `(p) => (p.on ? '#111' : p.ink || '#eee')` yields `'#111'`, `p.ink` and `'#eee'`.

use oxc_ast::ast::{Expression, LogicalOperator, Statement};
use oxc_span::{GetSpan, Span};

pub struct Outcome<'e, 'a> {
    pub value: &'e Expression<'a>,
    /// The tests on the way to it, each with the number of the branch that it is in.
    pub branches: Vec<(Span, usize)>,
}

/// Past this, an expression is taken as one unknown value.
const MOST_BRANCHES: usize = 32;

pub fn of<'e, 'a>(expression: &'e Expression<'a>) -> Vec<Outcome<'e, 'a>> {
    let mut found = Vec::new();
    from_expression(expression, &[], &mut found);
    found
}

fn with(branches: &[(Span, usize)], test: Span, branch: usize) -> Vec<(Span, usize)> {
    [branches, &[(test, branch)]].concat()
}

fn from_expression<'e, 'a>(
    expression: &'e Expression<'a>,
    branches: &[(Span, usize)],
    found: &mut Vec<Outcome<'e, 'a>>,
) {
    let value = expression.get_inner_expression();
    match value {
        _ if branches.len() >= MOST_BRANCHES => {
            found.push(Outcome { value, branches: branches.to_vec() })
        }
        Expression::ConditionalExpression(choice) => {
            from_expression(&choice.consequent, &with(branches, choice.test.span(), 0), found);
            from_expression(&choice.alternate, &with(branches, choice.test.span(), 1), found);
        }
        Expression::LogicalExpression(logical) => {
            if logical.operator != LogicalOperator::And {
                from_expression(&logical.left, &with(branches, logical.left.span(), 0), found);
            }
            from_expression(&logical.right, &with(branches, logical.left.span(), 1), found);
        }
        Expression::ArrowFunctionExpression(arrow) => match &arrow.body {
            oxc_ast::ast::ArrowFunctionBody::FunctionBody(body) => {
                from_statements(&body.statements, branches, found)
            }
            body => body
                .as_expression()
                .into_iter()
                .for_each(|body| from_expression(body, branches, found)),
        },
        Expression::FunctionExpression(function) => {
            function
                .body
                .iter()
                .for_each(|body| from_statements(&body.statements, branches, found));
        }
        _ => found.push(Outcome { value, branches: branches.to_vec() }),
    }
}

fn from_statements<'e, 'a>(
    statements: &'e [Statement<'a>],
    branches: &[(Span, usize)],
    found: &mut Vec<Outcome<'e, 'a>>,
) {
    // What follows `if (test) return …` depends on that test too.
    let mut branches = branches.to_vec();
    for statement in statements {
        if branches.len() >= MOST_BRANCHES {
            return;
        }
        match statement {
            Statement::ReturnStatement(result) => {
                result.argument.iter().for_each(|value| from_expression(value, &branches, found));
            }
            Statement::BlockStatement(block) => from_statements(&block.body, &branches, found),
            Statement::IfStatement(choice) => {
                let test = choice.test.span();
                from_statements(
                    std::slice::from_ref(&choice.consequent),
                    &with(&branches, test, 0),
                    found,
                );
                branches.push((test, 1));
                from_statements(choice.alternate.as_slice(), &branches, found);
            }
            Statement::SwitchStatement(switch) => {
                for case in &switch.cases {
                    let test = case.test.as_ref().map_or(switch.discriminant.span(), GetSpan::span);
                    from_statements(&case.consequent, &with(&branches, test, 0), found);
                }
            }
            _ => {}
        }
    }
}
