"""Many runs at once: `plan` lists the jobs, `local` or `cluster` hands them to workers, `folder` keeps the results."""
