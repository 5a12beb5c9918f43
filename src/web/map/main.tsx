import { createRoot } from 'react-dom/client';
import { SignIn } from '../common/sign-in';
import { App } from './app';
import './style.css';

createRoot(document.getElementById('root') as HTMLElement).render(
  <SignIn page={(caller) => <App caller={caller} />} />,
);
