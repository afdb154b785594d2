"""From results to charts, with no Streamlit. Pages, notebooks and commands share them."""
