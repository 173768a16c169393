name: huelint
description: Annotate literal colours that should be the theme's variables.
inputs:
  args:
    description: Paths and flags for huelint, separated by spaces.
    default: ""
  working-directory:
    description: The folder to run in.
    default: .
runs:
  using: composite
  steps:
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Through the environment, so that an input is never read as shell code.
      env:
        HUELINT_ARGS: ${{ inputs.args }}
      run: '"$GITHUB_ACTION_PATH/packaging/github-action.sh"'
