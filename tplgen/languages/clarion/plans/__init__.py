"""The kinds of job. Each lists its modules and renders one."""
