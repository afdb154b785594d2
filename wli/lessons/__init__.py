"""The course, with no Streamlit. A module holds one lesson whole: its words, its mathematics and its charts."""
