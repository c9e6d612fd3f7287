import type { ReactNode } from 'react';
import '@/styles/board.css';
import '@/styles/overlays.css';
import '@/styles/task-list.css';

export const metadata = { title: 'Tasks' };

export default function DashboardLayout({ children }: { children: ReactNode }) {
  return <main className="dashboard">{children}</main>;
}
