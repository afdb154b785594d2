"""The dashboard: a folder for each page, and beside them what pages share. Only this part draws with Streamlit."""
