# What users may rely on. `npm run record` writes it at each release.

slipway artifacts resolve:
  names:
    inputs: [matrix-json]
    outputs: [legs]
  required: []
slipway artifacts build:
  names:
    inputs: [build-script, build-env, leg, working-directory, gh-artifact-directory, target]
    outputs: [files]
  required: [build-script, gh-artifact-directory, target]
slipway artifacts collect:
  names:
    inputs: [source, target, legs-file, nuget-target, dry-run]
    outputs: [files, has-nuget]
  required: [source, target]
slipway artifacts sign:
  names:
    inputs: [source, target, signed-nuget, dry-run]
    outputs: [files, fingerprint]
  required: [source, target]
slipway artifacts deploy:
  names:
    inputs: [source, version, jf-url, jf-project, oidc-provider-name, oidc-audience, jf-token, jf-build-name, jf-build-id, jf-repositories, deb-distribution, deb-component, jar-group-id, legs-file, overwrite, parallel, dry-run]
    outputs: [uploaded, skipped, jf-build-id]
  required: [source, version, jf-url, jf-project, jf-build-name]
slipway artifacts record-image:
  names:
    inputs: [image, tag, jf-url, jf-project, oidc-provider-name, oidc-audience, jf-token, jf-build-name, jf-build-id, dry-run]
    outputs: [jf-build-id]
  required: [image, tag, jf-project, jf-build-name]
slipway artifacts bundle:
  names:
    inputs: [jf-bundle-name, version, jf-url, jf-project, oidc-provider-name, oidc-audience, jf-token, jf-build-names, jf-images, jf-signing-key, dry-run]
    outputs: [created]
  required: [jf-bundle-name, version, jf-url, jf-project]
slipway build-version:
  names:
    inputs: []
    outputs: [version]
  required: []
slipway changelog add:
  names:
    inputs: [type, text, changelog-file, dry-run]
    outputs: [changed]
  required: [type, text]
slipway changelog check:
  names:
    inputs: [against, changelog-file, release-branch-prefix, skip-label]
    outputs: [status]
  required: []
slipway changelog next:
  names:
    inputs: [changelog-file]
    outputs: [version, bump]
  required: []
slipway changelog promote:
  names:
    inputs: [version, date, tag-format, changelog-file, dry-run]
    outputs: [version, changed]
  required: []
slipway changelog show:
  names:
    inputs: [version, changelog-file]
    outputs: [notes]
  required: [version]
slipway changelog merge:
  names:
    inputs: [base, ours, theirs, dry-run]
    outputs: [conflicts]
  required: [base, ours, theirs]
slipway changelog dependabot:
  names:
    inputs: [pr, changelog-file, skip-label, remote, dry-run]
    outputs: [changed, commit]
  required: []
slipway changelog prepare:
  names:
    inputs: [version, date, tag-format, base-branch, notes-file, test-workflow, test-workflow-inputs, changelog-file, release-branch-prefix, remote, dry-run]
    outputs: [version, version-source, branch, pull-request-number, pull-request-url]
  required: []
slipway changelog publish:
  names:
    inputs: [pr, tag-format, floating-tags, changelog-file, release-branch-prefix, remote, dry-run]
    outputs: [published, version, tag, release-url]
  required: []
slipway changeset check:
  names:
    inputs: [against, dry-run]
    outputs: [status, packages]
  required: []
slipway changeset release:
  names:
    inputs: [snapshot_tag, version-command, build-command, registry-url, npm-token, remote, dry-run]
    outputs: [published, packages, pull-request-url]
  required: []
slipway check-dockerfile:
  names:
    inputs: [tag]
    outputs: [has_dockerfile, service, package_dir]
  required: []
slipway ci:
  names:
    inputs: [working-directory, language, checks, skip, install, install-command, format-command, lint-command, typecheck-command, test-command, build-command, code-checks-python-versions, min-coverage, max-outdated, env]
    outputs: [language, failed]
  required: []
slipway codegen-drift:
  names:
    inputs: []
    outputs: [files]
  required: []
slipway comment:
  names:
    inputs: [pr, key, body, body-file, only-update, delete, dry-run]
    outputs: [action, comment-url]
  required: []
slipway commit-status:
  names:
    inputs: [context, result, sha, dry-run]
    outputs: []
  required: [context, result]
slipway component-release plan:
  names:
    inputs: [config, manifest]
    outputs: [releases, has-releases]
  required: []
slipway component-release prepare:
  names:
    inputs: [config, manifest, changelog-file, remote, dry-run]
    outputs: [releases, pull-request-url]
  required: []
slipway component-release publish:
  names:
    inputs: [config, manifest, remote, dry-run]
    outputs: [releases]
  required: []
slipway dependabot:
  names:
    inputs: [pr, update-types, groups, merge-method, approve, changelog-file, dry-run]
    outputs: [approved, auto-merge]
  required: []
slipway detect-changes:
  names:
    inputs: [config, base, head, all]
    outputs: [matrix_json, has_images]
  required: []
slipway docker-build prepare:
  names:
    inputs: [mode, registry, image_name, tag, push, skip_arm64, runner_amd64, runner_arm64, scan]
    outputs: [image, platforms_json, push, artifact, severities]
  required: [image_name]
slipway docker-build build:
  names:
    inputs: [mode, registry, image_name, tag, platform, context, dockerfile, target, build_args, build_secrets, dotenv, build_contexts, env, bake_file, set, ko_working_directory, ko_importpath, sbom, cache, source_repo, commit, push, digest_dir, base_dir, built_bases, archive, dry_run]
    outputs: [digest, image_ref]
  required: [image_name]
slipway docker-build merge:
  names:
    inputs: [registry, image_name, digests, digest_dir, tag, commit, is_release, extra_registries, allow_rollback, dry_run]
    outputs: [digest, image_ref, tags]
  required: [image_name]
slipway docker-build tag:
  names:
    inputs: [registry, image_name, digest, tag, base_dir, extra_registries, allow_rollback, dry_run]
    outputs: [digest, image_ref, tags]
  required: [image_name, digest, tag]
slipway docker-test:
  names:
    inputs: [tag, test_vars, test_env, test_command, port, health_path, timeout_seconds, build_args, build_secrets, dry_run]
    outputs: [should_build, image_name, image_tag, dockerfile_path, checkout_ref]
  required: []
slipway ecs-task-definition:
  names:
    inputs: [template, image, values, target, dry-run]
    outputs: [file]
  required: [template, image]
slipway gitlab-deploy:
  names:
    inputs: [host, gitlab-project-id, ref, environment-name, variables, trigger-token, access-token, key, timeout-minutes, dry-run]
    outputs: [status, pipeline-url, pipeline-url-json]
  required: [gitlab-project-id]
slipway image-cleanup:
  names:
    inputs: [packages, owner, min_age_days, expire_tags_days, registry, dry_run]
    outputs: [deleted]
  required: []
slipway images build:
  names:
    inputs: [config, platforms, salt, pull_request_platforms, registry, push, reuse, max_age_days, scan, floating_tags, extra_registries, allow_rollback, dry_run, base, head, all, tag, build_secrets, cache, parallel]
    outputs: [images_json]
  required: []
slipway images keys:
  names:
    inputs: [config, platforms, salt]
    outputs: [keys_json]
  required: []
slipway images start:
  names:
    inputs: [config, platforms, salt, pull_request_platforms, registry, push, reuse, max_age_days, scan, floating_tags, extra_registries, allow_rollback, dry_run, base, head, all, tag]
    outputs: [waves_json, has_builds, planned_json, severities]
  required: []
slipway images platform:
  names:
    inputs: [work, platform, build_secrets, cache, digest_dir, result_dir, archive, dry_run]
    outputs: [digest, image_ref]
  required: [work, platform]
slipway images index:
  names:
    inputs: [work, digest_dir, dry_run]
    outputs: [digest, image]
  required: [work]
slipway images finish:
  names:
    inputs: [work, digest, result_dir, floating_tags, extra_registries, allow_rollback, dry_run]
    outputs: [images_json]
  required: [work, digest]
slipway images collect:
  names:
    inputs: [planned, result_dir, passed]
    outputs: [images_json]
  required: [planned]
slipway integration-test:
  names:
    inputs: [image, suite, test_context, reference_image, artifacts_dir, timeout_minutes, pull, digest_dir, archive, kind_config, k8s_version, kind_worker_count, kind_feature_gates, sign_out]
    outputs: [exit_code, artifacts_dir]
  required: [image, suite]
slipway labels paths:
  names:
    inputs: [pr, rules, dry-run]
    outputs: [added, removed]
  required: []
slipway labels linked:
  names:
    inputs: [pr, except, dry-run]
    outputs: [added, removed]
  required: []
slipway labels sync:
  names:
    inputs: [file, prune, allow-rollback, dry-run]
    outputs: [changes]
  required: []
slipway overtaken:
  names:
    inputs: [deployed, allow-rollback, remote]
    outputs: [overtaken]
  required: []
slipway pages-preview deploy:
  names:
    inputs: [source, exclude, pr, destination, sha, squash, keep, allow-no-index, allow-rollback, size-warning-mb, branch, remote, dry-run]
    outputs: [status, commit, path, deleted]
  required: [source]
slipway pages-preview remove:
  names:
    inputs: [pr, squash, branch, remote, dry-run]
    outputs: [removed]
  required: []
slipway pages-preview prune:
  names:
    inputs: [squash, branch, remote, dry-run]
    outputs: [removed]
  required: []
slipway pages-preview verify:
  names:
    inputs: [pr, destination, commit, paths, url, timeout-seconds, branch, remote, dry-run]
    outputs: [url]
  required: []
slipway pages-preview check-links:
  names:
    inputs: [source, exclude, pr, destination, url, external, ignore, warn-only, only-new, branch, remote]
    outputs: [broken]
  required: [source]
slipway pages-preview check-source:
  names:
    inputs: [source, exclude]
    outputs: [files]
  required: [source]
slipway pages-preview comment:
  names:
    inputs: [pr, destination, paths, url, branch, remote, dry-run]
    outputs: [comment-url]
  required: []
slipway pages-preview address:
  names:
    inputs: [pr, destination, url]
    outputs: [url, base-path, site-url]
  required: []
slipway parse-tag:
  names:
    inputs: [tag, config]
    outputs: [image_name, version]
  required: []
slipway plan:
  names:
    inputs: [config, base, head, all, audit, tag]
    outputs: [matrix_json, has_builds, is_release, groups_matrix_json, has_group_builds, batches_json, waves_json]
  required: []
slipway pr-context:
  names:
    inputs: []
    outputs: [number, base-sha, head-sha, is-fork, can-write]
  required: []
slipway pr-title:
  names:
    inputs: [title, pr, types]
    outputs: [suggestion]
  required: []
slipway project-board:
  names:
    inputs: [project, stage, pr, status-field, statuses, release-branch-prefix, dry-run]
    outputs: [moves]
  required: []
slipway publish-package:
  names:
    inputs: [version, latest, language, registry-url, npm-token, candidate-dist-tag, pypi-token, publish-command, env, dry-run]
    outputs: [published]
  required: [version]
slipway registry-login:
  names:
    inputs: [registry, username, password, oidc_provider_name, oidc_audience, extra_registries, dry_run]
    outputs: [host, method]
  required: []
slipway release-train version:
  names:
    inputs: [promote, branch, tag-prefix, development-branch, release-branch-prefix]
    outputs: [next-version, current-version, next-version-without-hyphens, is-release, is-release-candidate, is-latest, release-line]
  required: []
slipway release-train notes:
  names:
    inputs: [promote, branch, tag-prefix, development-branch, release-branch-prefix]
    outputs: [notes]
  required: []
slipway release-train stamp:
  names:
    inputs: [version, if-present, promote, branch, tag-prefix, development-branch, release-branch-prefix, dry-run]
    outputs: [version, files]
  required: []
slipway release-train publish:
  names:
    inputs: [version, promote, branch, tag-prefix, development-branch, release-branch-prefix, remote, dry-run]
    outputs: [tag, release-url]
  required: []
slipway resolve-conflicts:
  names:
    inputs: [pr, base-branch, changelog-file, submodule-path, remote, dry-run]
    outputs: [resolved, skipped, untouched]
  required: []
slipway retry-transient:
  names:
    inputs: [run-id, signatures, ignore-jobs, dry-run]
    outputs: [retried]
  required: []
slipway review-brief:
  names:
    inputs: [pull-request-number, dry-run]
    outputs: [comment-url]
  required: []
slipway review-env accept:
  names:
    inputs: [allowed-repositories, environment-url, application, test-applications, skip-e2e, dry-run]
    outputs: [accepted, pr, sha, application, environment-url, tests]
  required: [environment-url]
slipway review-env wait:
  names:
    inputs: [environment-url, timeout-minutes]
    outputs: []
  required: [environment-url]
slipway review-env select-test:
  names:
    inputs: [application]
    outputs: []
  required: [application]
slipway review-env status:
  names:
    inputs: [pr, sha, environment-url, deploy, tests, dry-run]
    outputs: [comment-url]
  required: [sha, environment-url]
slipway slack-notify:
  names:
    inputs: [pr, webhook-url, skip-label, dry-run]
    outputs: [sent]
  required: []
slipway sync init:
  names:
    inputs: [source, ref, dry-run]
    outputs: [written]
  required: []
slipway sync add:
  names:
    inputs: [name, source, ref, dry-run]
    outputs: [written]
  required: [name]
slipway sync update:
  names:
    inputs: [source, ref, dry-run, check]
    outputs: [changed]
  required: []
slipway sync migrate:
  names:
    inputs: [source, ref, dry-run]
    outputs: [changed, left]
  required: []
slipway sync doctor:
  names:
    inputs: [source]
    outputs: [findings]
  required: []
slipway toolchain:
  names:
    inputs: [working-directory, language, versions, code-checks-python-versions]
    outputs: [language, package-manager, versions, version-source, has-dockerfile, cache-paths, cache-key]
  required: []
slipway wiki-branch preview:
  names:
    inputs: [source, exclude, pr, keep, rewrite-links, sha, submodule-path, pr-branch, parent-remote, remote, dry-run]
    outputs: [status, branch, commit, pointer-changed]
  required: [source]
slipway wiki-branch publish:
  names:
    inputs: [pr, remote, dry-run]
    outputs: [commit, overridden]
  required: []
slipway wiki-branch remove:
  names:
    inputs: [pr, remote, dry-run]
    outputs: [removed]
  required: []
slipway wiki-branch prune:
  names:
    inputs: [remote, dry-run]
    outputs: [removed]
  required: []
actions/artifacts:
  names:
    inputs: [command, matrix-json, build-script, build-env, leg, working-directory, gh-artifact-directory, target, source, legs-file, nuget-target, dry-run, signed-nuget, version, jf-url, jf-project, oidc-provider-name, oidc-audience, jf-token, jf-build-name, jf-build-id, jf-repositories, deb-distribution, deb-component, jar-group-id, overwrite, parallel, image, tag, jf-bundle-name, jf-build-names, jf-images, jf-signing-key]
    outputs: [legs, files, has-nuget, fingerprint, uploaded, skipped, jf-build-id, created]
  required: [command]
actions/build-version:
  names:
    inputs: [working-directory]
    outputs: [version]
  required: []
actions/changelog:
  names:
    inputs: [command, type, text, changelog-file, dry-run, against, release-branch-prefix, skip-label, version, date, tag-format, base, ours, theirs, pr, remote, base-branch, notes-file, test-workflow, test-workflow-inputs, floating-tags, working-directory, token]
    outputs: [changed, status, version, bump, notes, conflicts, commit, version-source, branch, pull-request-number, pull-request-url, published, tag, release-url]
  required: [command]
actions/changeset:
  names:
    inputs: [command, against, dry-run, snapshot_tag, version-command, build-command, registry-url, npm-token, remote, working-directory, token]
    outputs: [status, packages, published, pull-request-url]
  required: [command]
actions/check-dockerfile:
  names:
    inputs: [tag, working_directory, checkout, lfs, submodules]
    outputs: [has_dockerfile, service, package_dir]
  required: []
actions/ci:
  names:
    inputs: [working-directory, language, checks, skip, install, install-command, format-command, lint-command, typecheck-command, test-command, build-command, code-checks-python-versions, min-coverage, max-outdated, env, checkout, lfs, submodules]
    outputs: [language, failed]
  required: []
actions/codegen-drift:
  names:
    inputs: [working-directory, checkout, lfs, submodules]
    outputs: [files]
  required: []
actions/comment:
  names:
    inputs: [pr, key, body, body-file, only-update, delete, dry-run, working-directory, token]
    outputs: [action, comment-url]
  required: []
actions/commit-status:
  names:
    inputs: [context, result, sha, dry-run, working-directory, token]
    outputs: []
  required: [context, result]
actions/component-release:
  names:
    inputs: [command, config, manifest, changelog-file, remote, dry-run, working-directory, token]
    outputs: [releases, has-releases, pull-request-url]
  required: [command]
actions/dependabot:
  names:
    inputs: [pr, update-types, groups, merge-method, approve, changelog-file, dry-run, working-directory, token]
    outputs: [approved, auto-merge]
  required: []
actions/detect-changes:
  names:
    inputs: [config, base, head, all, working_directory, token]
    outputs: [matrix_json, has_images]
  required: []
actions/docker-build:
  names:
    inputs: [command, mode, registry, image_name, tag, push, skip_arm64, runner_amd64, runner_arm64, scan, platform, context, dockerfile, target, build_args, build_secrets, dotenv, build_contexts, env, bake_file, set, ko_working_directory, ko_importpath, sbom, cache, source_repo, commit, digest_dir, base_dir, built_bases, archive, dry_run, digests, is_release, extra_registries, allow_rollback, digest, working_directory, token]
    outputs: [image, platforms_json, push, artifact, severities, digest, image_ref, tags]
  required: [command, image_name]
actions/docker-test:
  names:
    inputs: [tag, test_vars, test_env, test_command, port, health_path, timeout_seconds, build_args, build_secrets, dry_run, working_directory, checkout, lfs, submodules]
    outputs: [should_build, image_name, image_tag, dockerfile_path, checkout_ref]
  required: []
actions/ecs-task-definition:
  names:
    inputs: [template, image, values, target, dry-run, working-directory]
    outputs: [file]
  required: [template, image]
actions/gitlab-deploy:
  names:
    inputs: [host, gitlab-project-id, ref, environment-name, variables, trigger-token, access-token, key, timeout-minutes, dry-run, working-directory]
    outputs: [status, pipeline-url, pipeline-url-json]
  required: [gitlab-project-id]
actions/image-cleanup:
  names:
    inputs: [packages, owner, min_age_days, expire_tags_days, registry, dry_run, working_directory, token]
    outputs: [deleted]
  required: []
actions/images:
  names:
    inputs: [command, config, platforms, salt, pull_request_platforms, registry, push, reuse, max_age_days, scan, floating_tags, extra_registries, allow_rollback, dry_run, base, head, all, tag, build_secrets, cache, parallel, work, platform, digest_dir, result_dir, archive, digest, planned, passed, working_directory, token]
    outputs: [images_json, keys_json, waves_json, has_builds, planned_json, severities, digest, image_ref, image]
  required: [command]
actions/integration-test:
  names:
    inputs: [image, suite, test_context, reference_image, artifacts_dir, timeout_minutes, pull, digest_dir, archive, kind_config, k8s_version, kind_worker_count, kind_feature_gates, sign_out, working_directory]
    outputs: [exit_code, artifacts_dir]
  required: [image, suite]
actions/labels:
  names:
    inputs: [command, pr, rules, dry-run, except, file, prune, allow-rollback, working-directory, token]
    outputs: [added, removed, changes]
  required: [command]
actions/overtaken:
  names:
    inputs: [deployed, allow-rollback, remote, working-directory, token]
    outputs: [overtaken]
  required: []
actions/pages-preview:
  names:
    inputs: [command, source, exclude, pr, destination, sha, squash, keep, allow-no-index, allow-rollback, size-warning-mb, branch, remote, dry-run, commit, paths, url, timeout-seconds, external, ignore, warn-only, only-new, working-directory, token]
    outputs: [status, commit, path, deleted, removed, url, broken, files, comment-url, base-path, site-url]
  required: [command]
actions/parse-tag:
  names:
    inputs: [tag, config, working_directory]
    outputs: [image_name, version]
  required: []
actions/plan:
  names:
    inputs: [config, base, head, all, audit, tag, working_directory, token]
    outputs: [matrix_json, has_builds, is_release, groups_matrix_json, has_group_builds, batches_json, waves_json]
  required: []
actions/pr-context:
  names:
    inputs: [working-directory, token]
    outputs: [number, base-sha, head-sha, is-fork, can-write]
  required: []
actions/pr-title:
  names:
    inputs: [title, pr, types, working-directory, token]
    outputs: [suggestion]
  required: []
actions/project-board:
  names:
    inputs: [project, stage, pr, status-field, statuses, release-branch-prefix, dry-run, working-directory, token]
    outputs: [moves]
  required: []
actions/publish-package:
  names:
    inputs: [version, latest, language, registry-url, npm-token, candidate-dist-tag, pypi-token, publish-command, env, dry-run, working-directory]
    outputs: [published]
  required: [version]
actions/registry-login:
  names:
    inputs: [registry, username, password, oidc_provider_name, oidc_audience, extra_registries, dry_run, working_directory, token]
    outputs: [host, method]
  required: []
actions/release-train:
  names:
    inputs: [command, promote, branch, tag-prefix, development-branch, release-branch-prefix, version, if-present, dry-run, remote, working-directory, token]
    outputs: [next-version, current-version, next-version-without-hyphens, is-release, is-release-candidate, is-latest, release-line, notes, version, files, tag, release-url]
  required: [command]
actions/resolve-conflicts:
  names:
    inputs: [pr, base-branch, changelog-file, submodule-path, remote, dry-run, working-directory, token]
    outputs: [resolved, skipped, untouched]
  required: []
actions/retry-transient:
  names:
    inputs: [run-id, signatures, ignore-jobs, dry-run, working-directory, token]
    outputs: [retried]
  required: []
actions/review-brief:
  names:
    inputs: [pull-request-number, dry-run, working-directory, token]
    outputs: [comment-url]
  required: []
actions/review-env:
  names:
    inputs: [command, allowed-repositories, environment-url, application, test-applications, skip-e2e, dry-run, timeout-minutes, pr, sha, deploy, tests, working-directory, token]
    outputs: [accepted, pr, sha, application, environment-url, tests, comment-url]
  required: [command]
actions/slack-notify:
  names:
    inputs: [pr, webhook-url, skip-label, dry-run, working-directory, token]
    outputs: [sent]
  required: []
actions/sync:
  names:
    inputs: [command, source, ref, dry-run, name, check, working-directory]
    outputs: [written, changed, left, findings]
  required: [command]
actions/toolchain:
  names:
    inputs: [working-directory, language, versions, code-checks-python-versions]
    outputs: [language, package-manager, versions, version-source, has-dockerfile, cache-paths, cache-key]
  required: []
actions/wiki-branch:
  names:
    inputs: [command, source, exclude, pr, keep, rewrite-links, sha, submodule-path, pr-branch, parent-remote, remote, dry-run, working-directory, token]
    outputs: [status, branch, commit, pointer-changed, overridden, removed]
  required: [command]
artifacts-build.yaml:
  names:
    inputs: [build-script, working-directory, gh-artifact-directory, build-env, node-version, gh-artifact-name, gh-retention-days (number), gh-source-path, gh-source-repository, gh-source-ref, lfs (boolean), submodules, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: [gh-artifact-name]
    checks: [Build]
  required: [build-script, gh-artifact-directory]
  permissions:
    contents: read
artifacts-cicd.yaml:
  names:
    inputs: [matrix-json, build-script, working-directory, gh-artifact-directory, build-env, node-version, version, jf-url, jf-project, oidc-provider-name, oidc-audience, jf-build-name, jf-build-id, jf-repositories, deb-distribution, deb-component, jar-group-id, overwrite (boolean), lfs (boolean), submodules, gh-artifact-name, gh-retention-days (number), dry-run (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gpg-private-key, gpg-passphrase, es-username, es-password, es-credential-id, es-totp-secret, jf-token, gh-workflows-token]
    outputs: [jf-build-id]
    checks: [Resolve, "Build ${{ matrix.leg.name }}", Collect, Sign, Deploy]
  required: [build-script, gh-artifact-directory, version, jf-url, jf-project]
  permissions:
    contents: read
    id-token: write
artifacts-deploy.yaml:
  names:
    inputs: [gh-artifact-name, version, jf-url, jf-project, oidc-provider-name, oidc-audience, jf-build-name, jf-build-id, jf-repositories, deb-distribution, deb-component, jar-group-id, overwrite (boolean), dry-run (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [jf-token, gh-workflows-token]
    outputs: [jf-build-id]
    checks: [Deploy]
  required: [version, jf-url, jf-project]
  permissions:
    contents: read
    id-token: write
artifacts-sign.yaml:
  names:
    inputs: [gh-unsigned-artifacts, gh-artifact-name, gh-retention-days (number), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gpg-private-key, gpg-passphrase, es-username, es-password, es-credential-id, es-totp-secret, gh-workflows-token]
    outputs: [gh-artifact-name]
    checks: [Sign]
  required: []
  permissions:
    contents: read
build-version.yaml:
  names:
    inputs: [runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: [version]
    checks: [Version]
  required: []
  permissions:
    contents: read
changelog.yaml:
  names:
    inputs: [changelog-file, release-branch-prefix, skip-label, version, tag-format, base-branch, test-workflow, test-workflow-inputs, floating-tags (boolean), project, project-statuses, app-client-id, app-workflows-permission (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [app-private-key, project-token, gh-workflows-token]
    outputs: [version, pull-request-url, tag, release-url]
    checks: [Changelog Validation]
  required: []
  permissions:
    actions: write
    contents: write
    pull-requests: write
changeset-check.yaml:
  names:
    inputs: [runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Require changeset]
  required: []
  permissions:
    contents: read
    pull-requests: write
ci.yaml:
  names:
    inputs: [working-directory, language, versions, code-checks-python-versions, skip, min-coverage, max-outdated (number), install-command, format-command, lint-command, typecheck-command, test-command, build-command, cache (boolean), lfs (boolean), submodules, build-image (boolean), dockerfile, scan, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [env, build-secrets, gh-workflows-token]
    outputs: [language, versions, has-dockerfile]
    checks: [CI]
  required: []
  permissions:
    contents: read
claude-review.yaml:
  names:
    inputs: [prompt, claude-args, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [claude-api-key, gh-workflows-token]
    outputs: []
    checks: [Claude review]
  required: []
  permissions:
    contents: read
    pull-requests: write
claude.yaml:
  names:
    inputs: [claude-args, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [claude-api-key, gh-workflows-token]
    outputs: []
    checks: [Claude]
  required: []
  permissions:
    contents: read
    issues: write
    pull-requests: write
codegen-drift.yaml:
  names:
    inputs: [node-version, python-version, php-version, lfs (boolean), submodules, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Codegen drift]
  required: []
  permissions:
    contents: read
commit-status.yaml:
  names:
    inputs: [context, result, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Status]
  required: [context, result]
  permissions:
    contents: read
    statuses: write
component-release.yaml:
  names:
    inputs: [config, manifest, changelog-file, app-client-id, app-workflows-permission (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [app-private-key, gh-workflows-token]
    outputs: [releases]
    checks: [Release]
  required: []
  permissions:
    contents: write
    pull-requests: write
dependabot.yaml:
  names:
    inputs: [update-types, groups, merge-method, approve (boolean), changelog-file, app-client-id, app-workflows-permission (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [app-private-key, gh-workflows-token]
    outputs: []
    checks: [Dependabot]
  required: []
  permissions:
    contents: write
    pull-requests: write
dependency-review.yaml:
  names:
    inputs: [gradle (boolean), fail-on-severity, config-file, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Submit Gradle's graph, Review]
  required: []
  permissions:
    actions: read
    contents: write
    pull-requests: write
docker-release.yaml:
  names:
    inputs: [tag, test_vars, test_command, port (number), health_path, timeout_seconds (number), build_args, node_version, skip_arm64 (boolean), runner_amd64, runner_arm64, registry, gcp_project_id, gcp_workload_identity_provider, gcp_service_account, aws_role_arn, aws_region, registry_username, oidc_provider_name, oidc_audience, extra_registries, extra_registry_username, attest (boolean), allow_rollback (boolean), lfs (boolean), submodules, gh-workflows-repository, gh-workflows-ref]
    secrets: [test_env, build_secrets, registry_password, extra_registry_password, gh-workflows-token]
    outputs: []
    checks: [Resolve, Test, Release]
  required: []
  permissions:
    attestations: write
    contents: read
    id-token: write
    packages: write
docker.yaml:
  names:
    inputs: [image_name, tag, push (boolean), skip_arm64 (boolean), scan, mode, runner_amd64, runner_arm64, defer_tag (boolean), extra_tags, stamp_version, context, dockerfile, ko_working_directory, ko_importpath, target, build_args, build_contexts, env, bake_file, set, sbom (boolean), cache (boolean), ko_go_version_file, built_bases, source_repo, source_ref, jf_build_name, jf_build_id, jf_project, jf_url, registry, gcp_project_id, gcp_workload_identity_provider, gcp_service_account, aws_role_arn, aws_region, registry_username, oidc_provider_name, oidc_audience, extra_registries, extra_registry_username, attest (boolean), allow_rollback (boolean), lfs (boolean), submodules, gh-workflows-repository, gh-workflows-ref]
    secrets: [build_secrets, source_token, registry_password, extra_registry_password, dotenv, gh-workflows-token]
    outputs: [digest, image_ref, image_artifact, artifact, source_commit]
    checks: [Prepare, "Build ${{ matrix.platform }}", Merge]
  required: [image_name]
  permissions:
    attestations: write
    contents: read
    id-token: write
    packages: write
ecs-deploy.yaml:
  names:
    inputs: [aws-role-arn, aws-region, ecr-repository, cluster, service, template, values, environment-name, npm-build (boolean), node-version, context, dockerfile, build-args, platform, lfs (boolean), submodules, allow-rollback (boolean), wait (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: [image]
    checks: ["Deploy to ${{ inputs.environment-name }}"]
  required: [aws-role-arn, aws-region, ecr-repository, cluster, service, template]
  permissions:
    contents: read
    id-token: write
gitlab-deploy.yaml:
  names:
    inputs: [gitlab-project-id, gitlab-ref, variables, timeout-minutes (number), environment-name, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [DEPLOY_HOST, DEPLOY_TRIGGER_TOKEN, DEPLOY_ACCESS_TOKEN, gh-workflows-token]
    outputs: [pipeline-url]
    checks: ["Deploy to ${{ inputs.environment-name }}"]
  required: [gitlab-project-id]
  permissions:
    contents: read
image-cleanup.yaml:
  names:
    inputs: [packages, min_age_days (number), expire_tags_days, registry, dry_run (boolean), runs_on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Delete untagged versions]
  required: []
  permissions:
    contents: read
    packages: write
image.yaml:
  names:
    inputs: [entry, registry, gcp_project_id, gcp_workload_identity_provider, gcp_service_account, aws_role_arn, aws_region, registry_username, oidc_provider_name, oidc_audience, extra_registries, extra_registry_username, attest (boolean), allow_rollback (boolean), lfs (boolean), submodules, stay_signed_in (boolean), gh-workflows-repository, gh-workflows-ref]
    secrets: [build_secrets, source_token, registry_password, extra_registry_password, gh-workflows-token]
    outputs: []
    checks: [Build, Test, Tag]
  required: [entry]
  permissions:
    attestations: write
    contents: read
    id-token: write
    packages: write
images.yaml:
  names:
    inputs: [config, all (boolean), base, reuse (boolean), max_age_days (number), salt, platforms, pull_request_platforms, floating_tags (boolean), scan, runs_on, registry, gcp_project_id, gcp_workload_identity_provider, gcp_service_account, aws_role_arn, aws_region, registry_username, oidc_provider_name, oidc_audience, extra_registries, extra_registry_username, attest (boolean), allow_rollback (boolean), lfs (boolean), submodules, stay_signed_in (boolean), gh-workflows-repository, gh-workflows-ref]
    secrets: [build_secrets, source_token, registry_password, extra_registry_password, gh-workflows-token]
    outputs: [images_json]
    checks: [Plan, Images]
  required: []
  permissions:
    actions: read
    attestations: write
    contents: read
    id-token: write
    packages: write
integration-test.yaml:
  names:
    inputs: [image, reference_image, timeout_minutes (number), kind_config, k8s_version, kind_worker_count (number), kind_feature_gates, kind_version, test_context, image_name, suites, image_artifact, digest_artifact, runs_on, source_repo, source_ref, registry, gcp_project_id, gcp_workload_identity_provider, gcp_service_account, aws_role_arn, aws_region, registry_username, oidc_provider_name, oidc_audience, stay_signed_in (boolean), lfs (boolean), submodules, gh-workflows-repository, gh-workflows-ref]
    secrets: [source_token, registry_password, gh-workflows-token]
    outputs: []
    checks: [No suites, "${{ matrix.suite }}"]
  required: [image, image_name]
  permissions:
    contents: read
    id-token: write
    packages: read
labels.yaml:
  names:
    inputs: [rules, linked (boolean), file, prune (boolean), allow-rollback (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Label, Sync]
  required: []
  permissions:
    contents: read
    issues: write
    pull-requests: write
npm-release.yaml:
  names:
    inputs: [snapshot_tag, version-command, build-command, registry-url, node-version, lfs (boolean), submodules, app-client-id, app-workflows-permission (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [npm-token, app-private-key, gh-workflows-token]
    outputs: [published, packages]
    checks: [Release]
  required: []
  permissions:
    contents: write
    id-token: write
    pull-requests: write
plan.yaml:
  names:
    inputs: [config, base, head, tag, all (boolean), runs_on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: [matrix_json, has_builds, is_release, groups_matrix_json, has_group_builds, batches_json, waves_json]
    checks: [Plan]
  required: []
  permissions:
    actions: read
    contents: read
pr-title.yaml:
  names:
    inputs: [types, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Title]
  required: []
  permissions:
    contents: read
    pull-requests: read
project-board.yaml:
  names:
    inputs: [project, stage, status-field, statuses, release-branch-prefix, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [project-token, gh-workflows-token]
    outputs: []
    checks: [Project board]
  required: []
  permissions:
    contents: read
release-bundle.yaml:
  names:
    inputs: [jf-bundle-name, version, jf-url, jf-project, oidc-provider-name, oidc-audience, jf-build-names, jf-images, jf-signing-key, dry-run (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [jf-token, gh-workflows-token]
    outputs: []
    checks: [Bundle]
  required: [jf-bundle-name, version, jf-url, jf-project]
  permissions:
    contents: read
    id-token: write
release-train.yaml:
  names:
    inputs: [promote (boolean), tag-prefix, development-branch, release-branch-prefix, app-client-id, app-workflows-permission (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [app-private-key, gh-workflows-token]
    outputs: [next-version, is-latest, tag]
    checks: [Release]
  required: []
  permissions:
    contents: write
release.yaml:
  names:
    inputs: [promote (boolean), tag-prefix, development-branch, release-branch-prefix, language, versions, code-checks-python-versions, skip, min-coverage, max-outdated (number), install-command, format-command, lint-command, typecheck-command, test-command, build-command, cache (boolean), lfs (boolean), submodules, docker-build-enabled (boolean), image-name, registry, attest (boolean), scan, dockerfile, registry-username, extra-registries, extra-registry-username, skip-arm64 (boolean), allow-rollback (boolean), publish-enabled (boolean), registry-url, publish-command, candidate-dist-tag, app-client-id, app-workflows-permission (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [env, npm-token, pypi-token, registry-password, extra-registry-password, build-secrets, app-private-key, gh-workflows-token]
    outputs: [next-version, is-latest, tag]
    checks: [Checks, Version, Image, Package, Tag and release]
  required: []
  permissions:
    attestations: write
    contents: write
    id-token: write
    packages: write
reports.yaml:
  names:
    inputs: [build-command, source, exclude, branch, destination, keep, allow-no-index (boolean), allow-rollback (boolean), paths, url, check-links (boolean), external (boolean), ignore, links-warn-only (boolean), links-only-new (boolean), squash (boolean), cleanup-only (boolean), node-version, python-version, php-version, lfs (boolean), submodules, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: [url]
    checks: [Build, Deploy, Clean up]
  required: [build-command, source]
  permissions:
    contents: write
    pages: write
    pull-requests: write
resolve-conflicts.yaml:
  names:
    inputs: [changelog-file, submodule-path, dry-run (boolean), base-ref, pull-request-number, app-client-id, app-workflows-permission (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [app-private-key, gh-workflows-token]
    outputs: []
    checks: [Resolve predictable conflicts]
  required: []
  permissions:
    contents: write
    pull-requests: read
retry-transient.yaml:
  names:
    inputs: [signatures, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Retry]
  required: []
  permissions:
    actions: write
    contents: read
review-brief.yaml:
  names:
    inputs: [pull-request-number, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Review brief]
  required: []
  permissions:
    contents: read
    pull-requests: write
review-env.yaml:
  names:
    inputs: [allowed-repositories, environment-url, application, test-applications, skip-e2e (boolean), gitlab-project-id, gitlab-ref, variables, timeout-minutes (number), environment-name, test-repository, test-branch, lfs (boolean), submodules, wait-minutes (number), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [DEPLOY_HOST, DEPLOY_TRIGGER_TOKEN, DEPLOY_ACCESS_TOKEN, E2E_ADMIN, E2E_OVERLAY_USERNAME, E2E_PASSWORD, E2E_USERNAME, NEXT_PUBLIC_OVERLAY_USER_BUCKET, test-repository-token, gh-workflows-token]
    outputs: []
    checks: [Accept, Deploy, "Test ${{ matrix.application }}", Report]
  required: [allowed-repositories, environment-url, gitlab-project-id]
  permissions:
    contents: read
    pull-requests: write
security.yaml:
  names:
    inputs: [codeql-languages, trivy (boolean), sonar (boolean), gradle-java-version, dependency-review (boolean), fail-on-severity, lfs (boolean), submodules, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [sonar-token, gh-workflows-token]
    outputs: []
    checks: ["CodeQL (${{ matrix.language }})", Trivy, SonarCloud, Submit Gradle's graph, Save Gradle's graph, Dependencies]
  required: []
  permissions:
    actions: read
    contents: write
    pull-requests: write
    security-events: write
slack-notify.yaml:
  names:
    inputs: [skip-label, on-push (boolean), runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [webhook-url, gh-workflows-token]
    outputs: []
    checks: [Slack]
  required: []
  permissions:
    contents: read
    pull-requests: read
    statuses: write
wiki-maintenance.yaml:
  names:
    inputs: [runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [gh-workflows-token]
    outputs: []
    checks: [Publish and clean up]
  required: []
  permissions:
    contents: write
    pull-requests: read
wiki-preview.yaml:
  names:
    inputs: [build-command, source, exclude, keep, rewrite-links (boolean), submodule-path, node-version, python-version, php-version, lfs (boolean), submodules, app-client-id, runs-on, gh-workflows-repository, gh-workflows-ref]
    secrets: [app-private-key, gh-workflows-token]
    outputs: []
    checks: [Build, Preview]
  required: [source]
  permissions:
    contents: write
    pull-requests: read
the images file:
  names:
    keys: [version, shared_paths, images, groups]
    fields: [paths, workspace, go_packages, depends_on, type, tests, smoke, env, build_args, build_contexts, mode, registry, context, dockerfile, target, bake_file, set, ko_working_directory, ko_importpath, ko_go_version_file, gcp_project_id, skip_arm64, runner_amd64, runner_arm64, sbom, test_context, reference_image, source_repo, source_ref, services]
