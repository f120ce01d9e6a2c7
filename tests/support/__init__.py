"""What the tests share: a throwaway project, and golden cases."""
