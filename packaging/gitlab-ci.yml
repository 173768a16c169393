# Copy this job into .gitlab-ci.yml. It expects huelint among the project's devDependencies.
huelint:
  image: node:22
  script:
    - npm ci
    - npx --no-install huelint --formatter gitlab --output-file code-quality.json > /dev/null
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
