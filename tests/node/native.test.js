// The native outputs, read by Android's own packager and by a plist parser.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import plist from 'plist';
import { fixture, project } from './support.js';

const tokens = { 't.json': fixture('themes/every-type.resolver.json') };

test('aapt compiles the Android resources of both themes', () => {
  const app = project({ ...tokens, 'AndroidManifest.xml': '<manifest package="com.example.app"/>' });
  app.write('res/values/tokens.xml', app.huelint('theme build -u t.json -f android --descriptions'));
  app.write('res/values-night/tokens.xml', app.huelint('theme build -u t.json -f android --theme dark'));
  const aapt = (flags) => execFileSync('aapt', flags.split(' '), { cwd: app.root, encoding: 'utf8' });
  aapt('package -M AndroidManifest.xml -S res -F app.apk');
  const values = [...aapt('dump --values resources app.apk').matchAll(/color\/color_text: .*\n\s*\(color\) (#\w+)/g)];
  assert.deepEqual(values.map((match) => match[1]), ['#ff111111', '#ffeeeeee']);
});

test('the plist has every theme', () => {
  const { light, dark } = plist.parse(project(tokens).huelint('theme build -u t.json -f plist'));
  assert.deepEqual(light.colorText, { red: 0.0667, green: 0.0667, blue: 0.0667, alpha: 1 });
  assert.equal(dark.colorText.red, 0.9333);
  assert.deepEqual(Object.keys(dark), Object.keys(light));
});
