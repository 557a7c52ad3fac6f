"""Pump Lab's speed and memory, measured against a bare Streamlit page in the same run."""
